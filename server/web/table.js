// A table whose headings sort it and whose rows can be chosen. The server does the sorting.

import { html, markCurrent } from './dom.js';

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => string} text
 * @property {string} [sort] The API's key for the first press; a second press reverses it.
 * @property {'number' | 'letters' | 'name'} [look]
 */

/** @param {string} sort */
const reversed = (sort) => (sort.startsWith('-') ? sort.slice(1) : `-${sort}`);

/** @template Row */
export class Table {
  #columns;
  #headings;
  #body = html('tbody');
  #choose;

  /**
   * @param {HTMLElement} table
   * @param {Column<Row>[]} columns The first gives the first order, and the button of each row.
   * @param {{sorted: () => void, choose: (row: Row) => void}} events
   */
  constructor(table, columns, { sorted, choose }) {
    this.sort = columns[0].sort;
    this.#columns = columns;
    this.#choose = choose;
    this.#headings = columns.map((column) => this.#heading(column, sorted));
    table.append(html('thead', {}, html('tr', {}, ...this.#headings)), this.#body);
  }

  /** @param {Row[]} rows */
  show(rows) {
    this.#body.replaceChildren(...rows.map((row) => this.#line(row)));
    this.#columns.forEach(({ sort }, index) => {
      const heading = this.#headings[index];
      if (sort && this.sort && [sort, reversed(sort)].includes(this.sort)) {
        heading.setAttribute('aria-sort', this.sort.startsWith('-') ? 'descending' : 'ascending');
      } else {
        heading.removeAttribute('aria-sort');
      }
    });
  }

  /**
   * @param {Column<Row>} column
   * @param {() => void} sorted
   */
  #heading({ title, sort, look }, sorted) {
    if (!sort) return html('th', { scope: 'col', class: look }, title);
    const button = html('button', { type: 'button' }, title);
    button.onclick = () => {
      this.sort = this.sort === sort ? reversed(sort) : sort;
      sorted();
    };
    return html('th', { scope: 'col', class: look }, button);
  }

  /** @param {Row} row */
  #line(row) {
    const cells = this.#columns.map(({ text, look }, index) =>
      html(
        'td',
        { class: look, title: look === 'name' ? text(row) : undefined },
        index === 0
          ? html('button', { type: 'button', title: 'Show on the track' }, text(row))
          : text(row),
      ),
    );
    const line = html('tr', {}, ...cells);
    line.onclick = () => {
      if (getSelection()?.containsNode(line, true) && !getSelection()?.isCollapsed) return;
      markCurrent(this.#body.children, line);
      this.#choose(row);
    };
    return line;
  }
}
