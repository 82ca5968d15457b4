// An automaton from left to right: a state's column is the length of its longest word.

/** @import { Point } from './arrows.js' */
/** @import { State } from './types.js' */
import { Arrows, COLUMN, RADIUS, ROW } from './arrows.js';
import { svg } from './dom.js';
import { counted, visible } from './format.js';
import { plot } from './plot.js';

const MARGIN = 24;

/**
 * The arrows that lengthen the longest word by one form a tree. Its deepest path from each state
 * stays in that state's row, and each other path takes the first row that has room.
 * @param {State[]} states
 * @param {number} root
 */
function layOut(states, root) {
  const childrenOf = (/** @type {number} */ id) =>
    Object.values(states[id].edges).filter((next) => states[next].length === states[id].length + 1);
  /** @type {(id: number) => number} */
  const reach = (id) => Math.max(states[id].length, ...childrenOf(id).map(reach));
  /** @type {Point[]} */
  const points = [];
  /** @type {number[]} The leftmost column in use in each row. Forks are placed from right to left. */
  const taken = [];

  /**
   * @param {number} id
   * @param {number} row
   */
  function place(id, row) {
    points[id] = { x: COLUMN * states[id].length, y: ROW * row };
    taken[row] = Math.min(taken[row] ?? Infinity, states[id].length);
    childrenOf(id)
      .sort((a, b) => reach(b) - reach(a))
      .forEach((child, rank) => {
        let free = row;
        while (rank > 0 && taken[free] <= reach(child)) free++;
        place(child, free);
      });
  }

  place(root, 0);
  return points;
}

/**
 * @param {Point} point
 * @param {string} text
 * @param {'state' | 'backing'} look
 */
function badge({ x, y }, text, look) {
  const disc = svg('circle', { class: look, cx: x, cy: y, r: look === 'state' ? RADIUS : 8 });
  return svg('g', {}, disc, svg('text', { class: 'letter', x, y: y + 4.5 }, text));
}

/**
 * @param {State[]} states
 * @param {number} root
 * @param {(state: State) => number | null} linkOf
 */
export function drawAutomaton(states, root, linkOf) {
  const points = layOut(states, root);
  const arrows = new Arrows(points);
  const edges = states.flatMap(({ id, edges: out }) =>
    Object.entries(out).map(([letter, next]) => ({ letter, from: points[id], to: points[next] })),
  );
  // Short arrows go first, since they have the least room to give way.
  const labels = edges
    .sort((a, b) => a.to.x - a.from.x - (b.to.x - b.from.x))
    .map(({ letter, from, to }) =>
      badge(arrows.add(from, to, 'branch'), visible(letter), 'backing'),
    );
  for (const state of states) {
    const link = linkOf(state);
    if (link !== null) arrows.add(points[state.id], points[link], 'link');
    labels.push(badge(points[state.id], String(state.id), 'state'));
  }
  const extremes = [...points, ...arrows.middles];
  const [xs, ys] = [extremes.map(({ x }) => x), extremes.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - MARGIN, Math.min(...ys) - MARGIN];
  return plot(
    Math.ceil(Math.max(...xs) + MARGIN - left),
    Math.ceil(Math.max(...ys) + MARGIN - top),
    `Automaton of ${counted(states.length, 'state')}`,
    svg('g', { transform: `translate(${-left} ${-top})` }, arrows.drawing, ...labels),
  );
}
