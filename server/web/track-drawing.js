// The two drawings of the track: the stretch in view, and the strip of the whole record above it.

/** @import { RecordDetail } from './record.js' */
/** @import { Alphabet, Span } from './types.js' */
import { drawDensity, miniBars } from './density.js';
import { svg } from './dom.js';
import { letters, positions, targetName } from './format.js';
import { bottomAxis, plot } from './plot.js';
import { WORDS_SHOW_WITHIN } from './record.js';
import { NARROWEST, rounded, sizeOf } from './span.js';
import { drawWords, heightForWords } from './word-rows.js';

const PLOT_HEIGHT = 216;
const CAPTION_HEIGHT = 26;
const AXIS_HEIGHT = 24;
const OVERVIEW_HEIGHT = 24;
const WIDEST_LETTER = 44;

/** Room for the labels of the counts. */
const COUNT_MARGIN = 36;

/**
 * Where the view lies across a drawing of this width.
 * @param {Span} view
 * @param {number} width
 */
export function plotEdges(view, width, showsWords = sizeOf(view) <= WORDS_SHOW_WITHIN) {
  if (!showsWords) return { left: COUNT_MARGIN, right: width - 1 };
  const isTiny = sizeOf(view) < NARROWEST;
  return { left: 1, right: isTiny ? Math.min(width - 1, WIDEST_LETTER * sizeOf(view)) : width - 1 };
}

/**
 * A record that shows its words even when whole takes only the height that they need.
 * @param {RecordDetail} record
 */
function plotHeight({ target, whole }) {
  const isShort = whole.words && target.length <= WORDS_SHOW_WITHIN;
  return isShort ? Math.min(PLOT_HEIGHT, heightForWords(whole.words ?? [])) : PLOT_HEIGHT;
}

/**
 * @param {RecordDetail} record
 * @param {Span} view
 * @param {{width: number, alphabet: Alphabet, chosen?: Span}} settings
 */
export function drawTrack(record, view, { width, alphabet, chosen }) {
  const { tile, suffices } = record.tileFor(view);
  const showsWords = suffices && sizeOf(view) <= WORDS_SHOW_WITHIN;
  const bottom = CAPTION_HEIGHT + plotHeight(record);
  const box = { ...plotEdges(view, width, showsWords), top: CAPTION_HEIGHT, bottom };
  const name = targetName(record.target);
  const title = `${name}  ${positions(rounded(view))}`;
  const frame = (/** @type {string} */ caption, /** @type {Node[]} */ ...parts) =>
    plot(
      width,
      bottom + AXIS_HEIGHT,
      `${title}: ${caption}`,
      svg('text', { x: 1, y: 14 }, caption),
      svg('text', { class: 'end when-saved', x: width - 1, y: 14 }, name),
      ...parts,
    );
  if (record.target.length === 0) return frame('This sequence is empty');

  const xOf = (/** @type {number} */ position) =>
    box.left + ((box.right - box.left) * (position - 0.5 - view.start)) / sizeOf(view);
  const axis = bottomAxis(box, Math.floor(view.start) + 1, Math.ceil(view.end), xOf);
  if (showsWords) {
    const { drawing, caption } = drawWords(tile, view, box, chosen);
    return frame(caption, drawing, axis);
  }
  const { drawing, barSize } = drawDensity(tile, view, box, !suffices);
  return frame(`Specific words per ${letters(barSize, alphabet)}`, drawing, axis);
}

/**
 * @param {RecordDetail} record
 * @param {Span} view
 * @param {number} width
 */
export function drawOverview({ whole }, view, width) {
  const box = { left: 0, right: width, top: 4, bottom: OVERVIEW_HEIGHT };
  const size = Math.max(4, ((width - 2) * sizeOf(view)) / whole.end);
  const x = Math.min(width - 1 - size, 1 + ((width - 2) * view.start) / whole.end);
  const lens =
    sizeOf(view) < whole.end &&
    svg('rect', {
      class: 'lens',
      x,
      y: 1,
      width: size,
      height: OVERVIEW_HEIGHT - 2,
      rx: 2,
    });
  return plot(
    width,
    OVERVIEW_HEIGHT,
    'The whole sequence',
    ...miniBars([{ tile: whole, box }]),
    lens || '',
  );
}
