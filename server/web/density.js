// Drawing how many specific words start along a record.

/** @import { Box } from './plot.js' */
/** @import { Span, Target } from './types.js' */
import { svg } from './dom.js';
import { bar, countAxis, roundUp } from './plot.js';
import { sizeOf } from './span.js';

/** @typedef {Span & {window: number, density: number[]}} DensityTile */

/** Pixels. Windows are pooled into bars that are at least this wide. */
const NARROWEST_BAR = 2;

/** One word at most starts at a letter, so shorter bars would all look alike. */
const FEWEST_LETTERS_A_BAR = 10;

/**
 * @param {Target} target
 * @returns {DensityTile}
 */
export const tileOfTarget = ({ length, window, density }) => ({
  start: 0,
  end: length,
  window,
  density,
});

/**
 * The bars that show in `view`. They are counted from the tile's start, so that they keep their
 * heights while the view moves.
 * @param {DensityTile} tile
 * @param {Span} view
 * @param {number} pooled Windows a bar.
 * @returns {(Span & {count: number})[]}
 */
export function barsOf(tile, view, pooled = 1) {
  const size = pooled * tile.window;
  const bars = [];
  for (let i = Math.max(0, Math.floor((view.start - tile.start) / size)); ; i++) {
    const start = tile.start + i * size;
    if (start >= Math.min(view.end, tile.end)) return bars;
    const count = tile.density.slice(i * pooled, (i + 1) * pooled).reduce((a, b) => a + b, 0);
    bars.push({ start, end: Math.min(tile.end, start + size), count });
  }
}

/**
 * @param {DensityTile} tile
 * @param {Span} view
 * @param {Box} box
 */
function windowsABar({ window }, view, { left, right }, fewestLetters = 1) {
  const least = Math.max(fewestLetters, (NARROWEST_BAR * sizeOf(view)) / (right - left));
  return Math.ceil(roundUp(least) / window);
}

/**
 * @param {(Span & {count: number})[]} bars
 * @param {Span} view
 * @param {Box} box
 * @param {(count: number) => number} heightOf
 */
function outline(bars, view, box, heightOf) {
  const xOf = (/** @type {number} */ at) =>
    box.left + ((box.right - box.left) * (at - view.start)) / sizeOf(view);
  return bars
    .map(({ start, end, count }) => bar(box, xOf(start), xOf(end), heightOf(count)))
    .join('');
}

/** @param {{count: number}[]} bars */
const tallest = (bars) => bars.reduce((most, { count }) => Math.max(most, count), 1);

/**
 * @param {DensityTile} tile
 * @param {Span} view
 * @param {Box} box
 * @param {boolean} isCoarse Whether a finer tile is on its way.
 */
export function drawDensity(tile, view, box, isCoarse) {
  const pooled = windowsABar(tile, view, box, FEWEST_LETTERS_A_BAR);
  const bars = barsOf(tile, view, pooled);
  const { grid, heightOf } = countAxis(box, tallest(bars));
  const path = svg('path', {
    class: isCoarse ? 'bars coarse' : 'bars',
    d: outline(bars, view, box, heightOf),
  });
  return { drawing: svg('g', {}, grid, path), barSize: pooled * tile.window };
}

/**
 * Whole tiles, without axes, to one scale.
 * @param {{tile: DensityTile, box: Box}[]} tracks
 */
export function miniBars(tracks) {
  const pooled = Math.min(
    ...tracks.map(({ tile, box }) => (sizeOf(tile) > 0 ? windowsABar(tile, tile, box) : Infinity)),
  );
  const barsByTrack = tracks.map(({ tile }) =>
    sizeOf(tile) > 0 ? barsOf(tile, tile, pooled) : [],
  );
  const most = tallest(barsByTrack.flat());
  return tracks.map(({ tile, box }, index) => {
    const heightOf = (/** @type {number} */ count) => ((box.bottom - box.top) * count) / most;
    return svg(
      'g',
      {},
      svg('rect', {
        class: 'strand',
        x: box.left,
        width: box.right - box.left,
        height: box.bottom,
        rx: 2,
      }),
      svg('path', { class: 'bars', d: outline(barsByTrack[index], tile, box, heightOf) }),
    );
  });
}
