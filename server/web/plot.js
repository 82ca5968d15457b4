// What the drawings share: the frame, round numbers, axes and bars.

import { svg } from './dom.js';
import { number, shortNumber } from './format.js';

/** @typedef {{left: number, right: number, top: number, bottom: number}} Box In pixels. */

/**
 * @param {number} width
 * @param {number} height
 * @param {string} label For those who cannot see it.
 * @param {(Node | string)[]} parts
 */
export function plot(width, height, label, ...parts) {
  const viewBox = `0 0 ${width} ${height}`;
  return svg(
    'svg',
    { class: 'plot', width, height, viewBox, role: 'img', 'aria-label': label },
    ...parts,
  );
}

/**
 * The least of 1, 2, 5, 10, 20... that is at least `value`.
 * @param {number} value
 */
export function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(Math.max(1, value)));
  return power * ([1, 2, 5].find((digit) => digit * power >= value) ?? 10);
}

/**
 * Ticks at round numbers under a box.
 * @param {Box} box
 * @param {number} first The least value that may get a tick.
 * @param {number} last
 * @param {(value: number) => number} xOf
 */
export function bottomAxis({ left, right, bottom }, first, last, xOf) {
  const labelWidth = 7.5 * number(last).length;
  const step = roundUp(((last - first + 1) * (labelWidth + 16)) / (right - left));
  const labels = [];
  let path = `M${left} ${bottom + 0.5}H${right}`;
  for (let value = Math.ceil(first / step) * step; value <= last; value += step) {
    const x = Math.round(xOf(value)) + 0.5;
    const half = 3.75 * number(value).length;
    if (x < left || x > right) continue;
    path += `M${x} ${bottom}v5`;
    if (x - half < 0 || x + half > right + 4) continue;
    labels.push(svg('text', { class: 'middle', x, y: bottom + 18 }, number(value)));
  }
  return svg('g', {}, svg('path', { class: 'rule', d: path }), ...labels);
}

/**
 * A scale of counts from 0 to at least `most`, with its grid.
 * @param {Box} box
 * @param {number} most
 */
export function countAxis({ left, right, top, bottom }, most) {
  const step = roundUp(most / 4);
  const ceiling = Math.max(1, Math.ceil(most / step)) * step;
  const heightOf = (/** @type {number} */ count) => ((bottom - top) * count) / ceiling;
  const grid = svg('g');
  for (let count = 0; count <= ceiling; count += step) {
    const y = Math.round(bottom - heightOf(count)) + 0.5;
    grid.append(
      svg('path', { class: 'grid', d: `M${left} ${y}H${right}` }),
      svg('text', { class: 'end', x: left - 6, y: y + 4 }, shortNumber(count)),
    );
  }
  return { grid, heightOf };
}

/**
 * The outline of a bar, cut to the box. The least bar is still large enough to see.
 * @param {Box} box
 * @param {number} from
 * @param {number} to
 * @param {number} height
 */
export function bar({ left, right, bottom }, from, to, height) {
  if (height === 0) return '';
  const gap = to - from > 12 ? 1 : 0;
  const start = Math.max(left, from + gap);
  const end = Math.min(right, Math.max(to - gap, from + 1.5));
  const top = bottom - Math.max(2, height);
  return end > start
    ? `M${start.toFixed(1)} ${bottom}V${top.toFixed(1)}H${end.toFixed(1)}V${bottom}z`
    : '';
}
