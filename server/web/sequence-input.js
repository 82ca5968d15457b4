// A box to paste sequences into, and the files chosen beside it.

/** @import { Part } from './types.js' */
import { find, html } from './dom.js';
import { bytes, counted, list } from './format.js';
import { grouped, holdsSequences, samplesOf } from './grouping.js';

const ORDER = new Intl.Collator('en', { numeric: true });

/** Of the files of a sample, or those left out of a folder. */
const MOST_NAMED = 4;

/** A longer paste is held like a file, because a text box takes seconds to lay out a genome. */
const LONGEST_IN_BOX = 100_000;

/**
 * The text ends its last line, as it does in the curl command.
 * @param {string} name
 * @param {string} text
 * @returns {Part}
 */
function pastedPart(name, text) {
  const pasted = text.endsWith('\n') ? text : `${text}\n`;
  return { file: new File([pasted], name), pasted };
}

/** @param {Part[]} parts */
function namesOf(parts) {
  const names = parts.slice(0, MOST_NAMED).map(({ file }) => file.name);
  return list(parts.length > MOST_NAMED ? [...names, `${parts.length - MOST_NAMED} more`] : names);
}

export class SequenceInput {
  /** @type {Part[]} */
  #held = [];
  #root;
  #box;
  /** @type {HTMLInputElement | null} Only samples are joined. */
  #joins;
  #pastedName;

  /**
   * @param {HTMLElement} root
   * @param {string} pastedName What pasted text is called in answers and errors.
   */
  constructor(root, pastedName) {
    this.#root = root;
    this.#pastedName = pastedName;
    this.#box = find(root, 'textarea', HTMLTextAreaElement);
    this.#box.onpaste = (event) => this.#paste(event);
    this.#joins = root.querySelector('.joins input');
    this.#joins?.addEventListener('change', () => this.#hold(this.#held));
    const picker = find(root, '[type=file]', HTMLInputElement);
    for (const button of root.querySelectorAll('button')) {
      button.onclick = () => {
        picker.webkitdirectory = button.matches('.folder');
        picker.click();
      };
    }
    picker.onchange = () => {
      const files = [...(picker.files ?? [])];
      this.add(files.map((file) => ({ file, path: file.webkitRelativePath || undefined })));
      picker.value = '';
    };
  }

  /** @returns {Part[]} */
  parts() {
    const text = this.#box.value;
    return [...(text.trim() ? [pastedPart(this.#pastedName, text)] : []), ...this.#joined()];
  }

  /** The API's option: whether files may be joined. Undefined unless there are several. */
  pairs() {
    return this.#held.length > 1 ? this.#joins?.checked : undefined;
  }

  /**
   * A file that is chosen again replaces itself; another one of the same name is listed beside it.
   * @param {Part[]} parts
   */
  add(parts) {
    const identity = (/** @type {Part} */ { file, path }) =>
      `${file.size} ${file.lastModified} ${path ?? file.name}`;
    const others = parts.filter(({ file, path }) => path && !holdsSequences(file.name));
    const taken = parts
      .filter((part) => !others.includes(part))
      .sort((a, b) => ORDER.compare(a.path ?? '', b.path ?? ''));
    const again = new Set(taken.map(identity));
    this.#hold([...this.#held.filter((part) => !again.has(identity(part))), ...taken]);
    find(this.#root, '.left-out').textContent =
      others.length > 0 ? `Left out, as not named like sequences: ${namesOf(others)}.` : '';
  }

  /**
   * Replaces everything.
   * @param {string | Record<string, string>} texts One for the box, or several by their names.
   */
  fill(texts) {
    const isOne = typeof texts === 'string';
    this.#box.value = isOne ? texts : '';
    this.#hold(isOne ? [] : Object.entries(texts).map(([name, text]) => pastedPart(name, text)));
  }

  /** The files of a sample go together, so that the daemon can finish one before the next. */
  #joined() {
    return this.#joins?.checked ? samplesOf(grouped(this.#held)).flat() : this.#held;
  }

  /** @param {ClipboardEvent} event */
  #paste(event) {
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (text.length <= LONGEST_IN_BOX) return;
    event.preventDefault();
    this.#box.setRangeText('');
    const name = `${this.#pastedName} ${this.#held.length + 1}`;
    this.#hold([...this.#held, pastedPart(name, text)]);
  }

  /** @param {Part[]} parts */
  #hold(parts) {
    this.#held = parts;
    this.#root.classList.toggle('has-files', parts.length > 0);
    const samples = samplesOf(this.#joined());
    find(this.#root, '.files').replaceChildren(...samples.map((sample) => this.#row(sample)));
    find(this.#root, '.left-out').textContent = '';
    if (!this.#joins) return;
    find(this.#root, '.joins').hidden = this.pairs() === undefined;
    find(this.#root, '.joins .hint').textContent = counted(parts.length, 'file');
  }

  /** @param {Part[]} parts Of one sample. */
  #row(parts) {
    const name = parts[0].sample ?? parts[0].file.name;
    const size = bytes(parts.reduce((sum, { file }) => sum + file.size, 0));
    const remove = html(
      'button',
      { type: 'button', class: 'quiet', 'aria-label': `Remove ${name}` },
      'Remove',
    );
    remove.onclick = () => {
      this.#hold(this.#held.filter((held) => !parts.some(({ file }) => file === held.file)));
      find(this.#root, '.choose').focus();
    };
    const hint = parts[0].sample ? `${namesOf(parts)}; ${size}` : size;
    return html('li', {}, html('strong', {}, name), html('span', { class: 'hint' }, hint), remove);
  }
}
