// What the page holds of one record: its whole density, and tiles of detail around recent views.

/** @import { Answer } from './answer.js' */
/** @import { DensityTile } from './density.js' */
/** @import { Span, Target, Transfer } from './types.js' */
import { tileOfTarget } from './density.js';
import { Problem } from './http.js';
import { holds, sizeOf } from './span.js';

/** @typedef {DensityTile & {letters?: string[], words?: Span[]}} Tile */

/** A view of up to this many letters shows each word. */
export const WORDS_SHOW_WITHIN = 600;

/** A view of up to this many letters is fetched with its words, ready for zooming in. */
const WORDS_FETCHED_WITHIN = 3000;

/** A view with fewer windows than this is drawn from a finer tile. */
const FEWEST_WINDOWS = 200;

/** Only a long repeat lays this many words over one tile. */
const MOST_WORDS = 20_000;

const TILES_KEPT = 12;

export class RecordDetail {
  /** @type {Tile[]} */
  #tiles = [];
  #answer;

  /**
   * @param {Answer} answer
   * @param {number} rank From 1.
   * @param {Target} target
   */
  constructor(answer, rank, target) {
    this.#answer = answer;
    this.rank = rank;
    this.target = target;
    /** @type {Tile} */
    this.whole = tileOfTarget(target);
  }

  /**
   * The best tile there is for a view, and whether it is good enough.
   * @param {Span} view
   */
  tileFor(view) {
    const tiles = [...this.#tiles, this.whole].filter((tile) => holds(tile, view));
    const tile =
      tiles.find(({ words }) => words) ?? tiles.reduce((a, b) => (b.window < a.window ? b : a));
    const isFine = sizeOf(view) > WORDS_SHOW_WITHIN && sizeOf(view) >= FEWEST_WINDOWS * tile.window;
    return { tile, suffices: isFine || tile.words !== undefined || this.target.length === 0 };
  }

  /**
   * Fetches what the view lacks, with a margin to move in.
   * @param {Span} view
   * @param {Transfer} transfer
   */
  async fetchFor(view, transfer) {
    if (this.tileFor(view).suffices) return;
    const withWords = sizeOf(view) <= WORDS_FETCHED_WITHIN;
    const margin = withWords ? WORDS_FETCHED_WITHIN : sizeOf(view);
    const start = Math.max(0, Math.floor(view.start - margin));
    const end = Math.min(this.target.length, Math.ceil(view.end + margin));
    const span = { start, end };
    const tile = await (withWords ? this.#words(span, transfer) : this.#density(span, transfer));
    if (holds(tile, this.whole)) this.whole = tile;
    else this.#tiles = [tile, ...this.#tiles].slice(0, TILES_KEPT);
  }

  /**
   * @param {Span} span
   * @param {Transfer} transfer
   * @returns {Promise<Tile>}
   */
  async #density(span, transfer) {
    const { targets } = await this.#answer.detail(
      'summary',
      { record: this.rank, ...span },
      transfer,
    );
    return { ...span, window: targets[0].window, density: targets[0].density };
  }

  /**
   * @param {Span} span
   * @param {Transfer} transfer
   * @returns {Promise<Tile>}
   */
  async #words(span, transfer) {
    const asked = { record: this.rank, ...span, letters: true, spell: false, limit: MOST_WORDS };
    const [{ count, occurrences, letters }] = (
      await this.#answer.detail('occurrences', asked, transfer)
    ).targets;
    if (count > MOST_WORDS) {
      const advice = 'Under Options, keep only shorter words.';
      throw new Problem('too_many_words', `Too many long words overlap here to draw. ${advice}`);
    }
    const density = new Array(sizeOf(span)).fill(0);
    for (const { start } of occurrences) if (start >= span.start) density[start - span.start]++;
    return { ...span, window: 1, density, letters: [...(letters ?? '')], words: occurrences };
  }
}
