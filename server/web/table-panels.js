// The panels of the table of regions and the table of words.

/** @import { Answer } from './answer.js' */
/** @import { Column } from './table.js' */
/** @import { Track } from './track.js' */
/** @import { Region, Word } from './types.js' */
import { abridged, number, positions, targetName } from './format.js';
import { Listing } from './listing.js';
import { sizeOf } from './span.js';
import { Table } from './table.js';
import { hasSamples } from './verdict.js';

const ROWS_A_PAGE = 10;

/** Regions that are longer than this on average are listed without their letters. */
const LONGEST_SPELLED = 100_000;

/**
 * @param {HTMLElement} panel
 * @param {Answer} answer
 * @param {Track} track
 */
export function regionsPanel(panel, answer, track) {
  const { records, regions, covered } = answer.summary;
  const spell = covered <= LONGEST_SPELLED * regions;
  /** @type {Column<Region>[]} */
  const columns = [{ title: 'Position', sort: 'position', text: positions }];
  if (records > 1) columns.push({ title: 'In', look: 'name', text: targetName });
  columns.push(
    { title: 'Length', sort: '-length', look: 'number', text: (row) => number(sizeOf(row)) },
    {
      title: 'Words',
      sort: '-occurrences',
      look: 'number',
      text: (row) => number(row.occurrences),
    },
  );
  if (spell) {
    const text = (/** @type {Region} */ row) => abridged(row.sequence ?? '', records > 1 ? 23 : 35);
    columns.push({ title: 'Letters', sort: 'sequence', look: 'letters', text });
  }

  const listing = new Listing(panel, answer, track, {
    noun: 'region',
    pageSize: ROWS_A_PAGE,
    async load(page, transfer) {
      const found = await answer.detail('regions', { ...page, sort: table.sort, spell }, transfer);
      table.show(found.regions);
      return found.count;
    },
  });
  const table = new Table(panel, columns, {
    sorted: () => listing.restart(),
    choose: (region) => track.showRegion(region),
  });
  listing.load();
}

/**
 * @param {HTMLElement} panel
 * @param {Answer} answer
 * @param {Track} track
 */
export function wordsPanel(panel, answer, track) {
  /** @type {Column<Word>[]} */
  const columns = [
    { title: 'Word', sort: 'word', look: 'letters', text: (row) => abridged(row.word, 35) },
    { title: 'Length', sort: '-length', look: 'number', text: (row) => number(lengthOf(row.word)) },
    { title: 'Count', sort: '-count', look: 'number', text: (row) => number(row.count) },
  ];
  if (answer.summary.records > 1) {
    columns.push({ title: 'Sequences', look: 'number', text: (row) => number(row.records) });
  }
  if (hasSamples(answer.summary)) {
    columns.push({ title: 'Samples', look: 'number', text: (row) => number(row.samples) });
  }

  const listing = new Listing(panel, answer, track, {
    noun: 'word',
    pageSize: ROWS_A_PAGE,
    async load(page, transfer) {
      const found = await answer.detail('words', { ...page, sort: table.sort }, transfer);
      table.show(found.words);
      return found.count;
    },
  });
  const table = new Table(panel, columns, {
    sorted: () => listing.restart(),
    choose: ({ word }) => track.showWord(word, listing.within),
  });
  listing.load();
}

/**
 * In code points, as the daemon counts.
 * @param {string} word
 */
const lengthOf = (word) => word.length - (word.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0);
