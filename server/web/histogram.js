// The histogram of word lengths.

/** @import { Answer } from './answer.js' */
/** @import { Alphabet, Summary } from './types.js' */
import { find, followWidth, svg } from './dom.js';
import { ALPHABETS, counted, number } from './format.js';
import { bar, bottomAxis, countAxis, plot, roundUp } from './plot.js';
import { offerSaving } from './save-plot.js';

const HEIGHT = 170;
const MOST_BARS = 50;
const FEWEST_BARS = 8;

/** The share of occurrences that may be pooled in the last bar. */
const TAIL = 0.02;

/**
 * A few very long words would squeeze the rest into one bar, so they share the last one.
 * @param {Summary} summary
 */
function binsOf({ lengths, occurrences }) {
  const shortest = lengths[0].length;
  const longest = lengths[lengths.length - 1].length;
  let seen = 0;
  const usual =
    lengths.find(({ count }) => (seen += count) >= (1 - TAIL) * occurrences)?.length ?? longest;
  const last = Math.min(longest, Math.max(usual + 1, shortest + MOST_BARS / 2));
  const size = roundUp((last - shortest + 1) / MOST_BARS);
  const first = Math.max(
    1,
    shortest - size * Math.max(0, Math.floor((FEWEST_BARS - (last - shortest)) / 2)),
  );
  const counts = new Array(Math.max(FEWEST_BARS, Math.floor((last - first) / size) + 1)).fill(0);
  for (const { length, count } of lengths) {
    counts[Math.min(counts.length - 1, Math.floor((length - first) / size))] += count;
  }
  return { first, size, counts, shortest, longest };
}

/**
 * @param {ReturnType<binsOf>} bins
 * @param {Alphabet} alphabet
 * @param {number} width
 */
function draw({ first, size, counts, shortest, longest }, alphabet, width) {
  const box = { left: 36, right: width - 8, top: 26, bottom: HEIGHT - 40 };
  const end = first + size * counts.length;
  const xOf = (/** @type {number} */ length) =>
    box.left + ((box.right - box.left) * (length - first)) / (end - first);
  const { grid, heightOf } = countAxis(box, Math.max(...counts));
  const bars = counts.flatMap((count, i) => {
    if (count === 0) return [];
    const from = first + i * size;
    const to = i === counts.length - 1 ? Math.max(longest, end - 1) : from + size - 1;
    const title = `Length ${number(from)}${to > from ? `–${number(to)}` : ''}: ${counted(count, 'occurrence')}`;
    const d = bar(box, xOf(from) + 0.5, xOf(from + size) - 0.5, heightOf(count));
    return svg('path', { class: 'bars', d }, svg('title', {}, title));
  });
  const pooled = longest >= end ? ` (last bar: up to ${number(longest)})` : '';
  return plot(
    width,
    HEIGHT,
    `Histogram of word lengths, from ${number(shortest)} to ${number(longest)}`,
    svg('text', { x: 0, y: 11 }, 'Occurrences'),
    grid,
    ...bars,
    bottomAxis(box, first, end - 1, (length) => xOf(length + 0.5)),
    svg(
      'text',
      { class: 'middle', x: (box.left + box.right) / 2, y: HEIGHT - 4 },
      `Length in ${ALPHABETS[alphabet].letter}s${pooled}`,
    ),
  );
}

/**
 * @param {HTMLElement} card
 * @param {Answer} answer
 */
export function showHistogram(card, { summary, lifetime }) {
  card.hidden = summary.lengths.length === 0;
  if (card.hidden) return;
  const holder = find(card, '.drawing');
  const bins = binsOf(summary);
  offerSaving(card, holder, 'histogram');
  followWidth(holder, lifetime, () =>
    holder.replaceChildren(draw(bins, summary.alphabet, holder.clientWidth)),
  );
}
