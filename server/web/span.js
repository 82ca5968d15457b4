// Arithmetic on the stretch of a record that the track shows. Its ends need not be whole.

/** @import { Span } from './types.js' */

/** The track zooms in no further than this many letters. */
export const NARROWEST = 20;

/** @param {Span} span */
export const sizeOf = ({ start, end }) => end - start;

/** @param {Span} span */
export const middleOf = ({ start, end }) => (start + end) / 2;

/**
 * @param {Span} outer
 * @param {Span} inner
 */
export const holds = (outer, inner) => outer.start <= inner.start && inner.end <= outer.end;

/**
 * @param {Span} one
 * @param {Span} other
 */
export const overlap = (one, other) => one.start < other.end && other.start < one.end;

/**
 * @param {Span} span
 * @returns {Span}
 */
export const rounded = ({ start, end }) => ({ start: Math.round(start), end: Math.round(end) });

/**
 * @param {number} middle
 * @param {number} size
 * @returns {Span}
 */
export const around = (middle, size) => ({ start: middle - size / 2, end: middle + size / 2 });

/**
 * The nearest span that lies within a record of this length.
 * @param {Span} span
 * @param {number} length
 * @returns {Span}
 */
export function confined(span, length) {
  const size = Math.min(length, Math.max(NARROWEST, sizeOf(span)));
  const start = Math.max(0, Math.min(length - size, middleOf(span) - size / 2));
  return { start, end: Math.min(length, start + size) };
}

/**
 * @param {Span} span
 * @param {number} share Of the span's size; negative moves left.
 * @returns {Span}
 */
export const moved = (span, share) => around(middleOf(span) + share * sizeOf(span), sizeOf(span));

/**
 * @param {Span} span
 * @param {number} factor Above 1 zooms in.
 * @param {number} pivot The share of the way along the span that stays where it is.
 * @returns {Span}
 */
export function zoomed(span, factor, pivot = 0.5) {
  const size = Math.max(NARROWEST, sizeOf(span) / factor);
  const start = span.start + pivot * (sizeOf(span) - size);
  return { start, end: start + size };
}
