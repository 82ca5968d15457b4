// Reading a mouse, a touchpad and fingers. Positions are in pixels from the element's left edge.

/**
 * @typedef {object} Gestures
 * @property {(x: number) => void} click
 * @property {(x: number, by: number) => void} drag
 * @property {(x: number, factor: number) => void} [pinch]
 */

/** A press that moves fewer pixels than this is a click. */
const STEADY = 5;

/**
 * The wheel alone scrolls the page. With Ctrl, which is also how a touchpad reports a pinch, it zooms.
 * @param {HTMLElement} element
 * @param {Gestures} gestures
 */
export function followGestures(element, { click, drag, pinch }) {
  /** @type {Map<number, number>} */
  const pressed = new Map();
  let travelled = 0;
  const xOf = (/** @type {MouseEvent} */ event) =>
    event.clientX - element.getBoundingClientRect().left;

  element.onpointerdown = (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    travelled = pressed.size === 0 ? 0 : Infinity;
    pressed.set(event.pointerId, xOf(event));
  };
  element.onpointermove = (event) => {
    const before = pressed.get(event.pointerId);
    if (before === undefined) return;
    const x = xOf(event);
    const other = [...pressed].find(([id]) => id !== event.pointerId)?.[1];
    pressed.set(event.pointerId, x);
    travelled += Math.abs(x - before);
    if (other !== undefined)
      pinch?.(other, (Math.abs(x - other) + STEADY) / (Math.abs(before - other) + STEADY));
    else if (travelled >= STEADY) drag(x, x - before);
  };
  element.onpointerup = (event) => {
    if (pressed.delete(event.pointerId) && travelled < STEADY) click(xOf(event));
  };
  element.onpointercancel = (event) => pressed.delete(event.pointerId);
  element.onwheel = (event) => {
    if (!pinch || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    pinch(xOf(event), Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 100));
  };
}
