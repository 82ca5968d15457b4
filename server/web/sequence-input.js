// A box to paste sequences into, and the files chosen beside it.

/** @import { Part } from './types.js' */
import { find, html } from './dom.js';
import { bytes } from './format.js';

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

export class SequenceInput {
  /** @type {Part[]} */
  #held = [];
  #root;
  #box;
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
    const picker = find(root, '[type=file]', HTMLInputElement);
    find(root, '.choose').onclick = () => picker.click();
    picker.onchange = () => {
      this.add([...(picker.files ?? [])]);
      picker.value = '';
    };
  }

  /** @returns {Part[]} */
  parts() {
    const text = this.#box.value;
    return text.trim() ? [pastedPart(this.#pastedName, text), ...this.#held] : this.#held;
  }

  /**
   * A file that is chosen again replaces itself; another one of the same name is listed beside it.
   * @param {File[]} files
   */
  add(files) {
    const isChosenAgain = (/** @type {Part} */ { file: old }) =>
      files.some(
        ({ name, size, lastModified }) =>
          name === old.name && size === old.size && lastModified === old.lastModified,
      );
    this.#hold([
      ...this.#held.filter((part) => !isChosenAgain(part)),
      ...files.map((file) => ({ file })),
    ]);
  }

  /**
   * Replaces everything with this text.
   * @param {string} text
   */
  fill(text) {
    this.#box.value = text;
    this.#hold([]);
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
    find(this.#root, '.files').replaceChildren(...parts.map((part) => this.#row(part)));
  }

  /** @param {Part} part */
  #row(part) {
    const { name, size } = part.file;
    const remove = html(
      'button',
      { type: 'button', class: 'quiet', 'aria-label': `Remove ${name}` },
      'Remove',
    );
    remove.onclick = () => {
      this.#hold(this.#held.filter((other) => other !== part));
      find(this.#root, '.choose').focus();
    };
    return html(
      'li',
      {},
      html('strong', {}, name),
      html('span', { class: 'hint' }, bytes(size)),
      remove,
    );
  }
}
