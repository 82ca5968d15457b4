// A trie from left to right. A run of nodes with no fork is one branch, labelled with its letters.

/** @import { TrieNode } from './types.js' */
import { svg } from './dom.js';
import { abridged, counted } from './format.js';
import { plot } from './plot.js';

/**
 * @typedef {object} Branch
 * @property {number} id Of the node at its end.
 * @property {string} label
 * @property {string} prefix The letters from the root to its end.
 * @property {number} words How many end at it or beyond.
 * @property {Branch[]} children
 * @property {boolean} isFolded
 */

const ROW = 26;
const LETTER = 8;
const BEND = 16;
const RADIUS = 7;
const LONGEST_LABEL = 25;

/**
 * @param {TrieNode[]} nodes
 * @param {number} id
 * @returns {Branch}
 */
export function branchesOf(nodes, id, label = '', before = '') {
  let edges = Object.entries(nodes[id].edges);
  while (label && edges.length === 1) {
    label += edges[0][0];
    id = edges[0][1];
    edges = Object.entries(nodes[id].edges);
  }
  const prefix = before + label;
  // Nodes are numbered in the order of their letters, which an object does not keep for digits.
  const children = edges
    .sort((a, b) => a[1] - b[1])
    .map(([letter, child]) => branchesOf(nodes, child, letter, prefix));
  const words = children.reduce((sum, child) => sum + child.words, nodes[id].final ? 1 : 0);
  return { id, label, prefix, words, children, isFolded: false };
}

/**
 * @param {Branch} branch
 * @param {number} x
 * @param {number} y
 * @param {(branch: Branch) => void} press
 */
function drawNode(branch, x, y, press) {
  const { id, prefix, words, children, isFolded } = branch;
  const isWord = children.length === 0;
  const name = abridged(prefix, 41);
  const node = svg(
    'g',
    {
      role: 'button',
      tabindex: 0,
      transform: `translate(${x} ${y})`,
      'data-node': id,
      'aria-expanded': isWord ? undefined : !isFolded,
      'aria-label': isWord
        ? `Show ${name} on the track`
        : `${counted(words, 'word')} from ${name || 'the root'}`,
    },
    svg('circle', { class: 'reach', r: ROW / 2 - 1 }),
    svg('circle', { class: isWord ? 'bars' : 'fork', r: isWord ? RADIUS - 2 : RADIUS }),
  );
  if (!isWord)
    node.append(svg('path', { class: 'sign', d: `M-3.5 0h7${isFolded ? 'M0 -3.5v7' : ''}` }));
  node.onclick = () => press(branch);
  node.onkeydown = (event) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    press(branch);
  };
  return node;
}

/**
 * A fork lies level with its first branch, so that it stays under the pointer when it folds.
 * @param {Branch} root
 * @param {(branch: Branch) => void} press
 */
export function drawTrie(root, press) {
  const lines = svg('g');
  const nodes = svg('g');
  let y = ROW - 6;
  let width = 0;

  /**
   * @param {Branch} branch
   * @param {number} x
   */
  function place(branch, x) {
    nodes.append(drawNode(branch, x, y, press));
    if (branch.isFolded || branch.children.length === 0) {
      const note = branch.isFolded
        ? counted(branch.words, 'word')
        : abridged(branch.prefix, LONGEST_LABEL);
      lines.append(
        svg('text', { class: branch.isFolded ? undefined : 'spelled', x: x + 14, y: y + 4 }, note),
      );
      width = Math.max(width, x + 20 + LETTER * note.length);
      y += ROW;
      return;
    }
    const forkY = y;
    for (const child of branch.children) {
      const label = abridged(child.label, LONGEST_LABEL);
      const end = x + BEND + LETTER * label.length + 2 * RADIUS;
      const bend = y === forkY ? '' : `V${y - 8}q0 8 8 8`;
      lines.append(
        svg('path', { class: 'branch', d: `M${x} ${forkY}${bend}H${end}` }),
        svg('text', { class: 'letter', x: (x + end) / 2, y: y - 5 }, label),
      );
      place(child, end);
    }
  }

  place(root, ROW / 2 + 2);
  const drawing = plot(
    width,
    y - ROW / 2 + 4,
    `Trie of ${counted(root.words, 'word')}`,
    lines,
    nodes,
  );
  drawing.setAttribute('role', 'group');
  return drawing;
}
