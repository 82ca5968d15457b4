// Curved arrows between states that stand on a grid, each bowed to clear the states on its way.

import { svg } from './dom.js';

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{start: Point, control: Point, neck: Point, tip: Point}} Curve */

export const COLUMN = 112;
export const ROW = 88;
export const RADIUS = 15;

const HEAD = 8;

/** Pixels that an arrow keeps from the centre of a state, and its middle from another's. */
const CLEARANCE = 24;

/** How far an arrow may bow beyond what suits its length, in the order that they are tried. */
const DETOURS = [0, 12, -12, 24, -24, 36, -36, 48, -48, 64, -64, 80, -80];

/**
 * @param {Point} one
 * @param {Point} other
 */
const distance = (one, other) => Math.hypot(one.x - other.x, one.y - other.y);

/**
 * @param {Point} from
 * @param {Point} to
 * @param {number} share
 * @returns {Point}
 */
const between = (from, to, share) => ({
  x: from.x + share * (to.x - from.x),
  y: from.y + share * (to.y - from.y),
});

/**
 * @param {Point} from
 * @param {Point} to
 * @param {number} bow Pixels to the left of the straight way.
 * @returns {Curve}
 */
function curveOf(from, to, bow) {
  const middle = between(from, to, 0.5);
  const pull = (2 * bow) / distance(from, to);
  const control = { x: middle.x + pull * (to.y - from.y), y: middle.y - pull * (to.x - from.x) };
  const beside = (/** @type {Point} */ state, /** @type {number} */ gap) =>
    between(state, control, gap / distance(state, control));
  return {
    start: beside(from, RADIUS),
    control,
    neck: beside(to, RADIUS + 1 + HEAD),
    tip: beside(to, RADIUS + 1),
  };
}

/**
 * @param {Curve} curve
 * @param {number} share
 */
const pointOn = ({ start, control, neck }, share) =>
  between(between(start, control, share), between(control, neck, share), share);

/**
 * @param {Curve} curve
 * @param {string} look
 */
function drawCurve({ start, control, neck, tip }, look) {
  const wing = { x: 0.45 * (tip.y - neck.y), y: 0.45 * (neck.x - tip.x) };
  const line = `M${start.x} ${start.y}Q${control.x} ${control.y} ${neck.x} ${neck.y}`;
  const head = `M${tip.x} ${tip.y}L${neck.x + wing.x} ${neck.y + wing.y}l${-2 * wing.x} ${-2 * wing.y}z`;
  return [svg('path', { class: look, d: line }), svg('path', { class: `${look}-head`, d: head })];
}

export class Arrows {
  drawing = svg('g');
  /** @type {Point[]} */
  middles = [];
  #states;

  /** @param {Point[]} states */
  constructor(states) {
    this.#states = new Map(states.map((state) => [`${state.x} ${state.y}`, state]));
  }

  /**
   * Draws an arrow, and returns the place for its label. A long one goes over the top row if it
   * stays in that row, and else bows downwards.
   * @param {Point} from
   * @param {Point} to
   * @param {'branch' | 'link'} look
   */
  add(from, to, look) {
    const side = (from.y === 0 && to.y === 0 ? 1 : -1) * Math.sign(to.x - from.x);
    const bow = (look === 'link' ? 16 : 0) + 15 * Math.sqrt(Math.abs(to.x - from.x) / COLUMN - 1);
    const curves = DETOURS.map((detour) => curveOf(from, to, side * (bow + detour)));
    const clashes = curves.map((curve) => this.#clashes(curve, from, to));
    const curve = curves[clashes.indexOf(Math.min(...clashes))];
    this.drawing.append(...drawCurve(curve, look));
    this.middles.push(pointOn(curve, 0.5));
    return pointOn(curve, 0.5);
  }

  /**
   * @param {Curve} curve
   * @param {Point} from
   * @param {Point} to
   */
  #clashes(curve, from, to) {
    const isOnState = (/** @type {Point} */ point) => {
      const state = this.#states.get(
        `${COLUMN * Math.round(point.x / COLUMN)} ${ROW * Math.round(point.y / ROW)}`,
      );
      return (
        state !== undefined && state !== from && state !== to && distance(point, state) < CLEARANCE
      );
    };
    const middle = pointOn(curve, 0.5);
    const isHidden =
      isOnState(middle) || this.middles.some((other) => distance(other, middle) < CLEARANCE);
    const steps = Math.ceil(distance(from, to) / CLEARANCE);
    const crossed = Array.from({ length: steps }, (_, i) => pointOn(curve, i / steps)).filter(
      isOnState,
    );
    return crossed.length + (isHidden ? steps : 0);
  }
}
