// The form: reading a question from it, filling it with an example, and showing what is wrong.

/** @import { Options, Question } from './types.js' */
/** @import { Input } from './blame.js' */
/** @import { Example } from './examples.js' */
import { find } from './dom.js';
import { acceptDrops } from './drop.js';
import { ReferenceList } from './reference-list.js';
import { SequenceInput } from './sequence-input.js';

export class QuestionForm {
  #form;
  #own;
  #sample;

  /** @param {HTMLFormElement} form */
  constructor(form) {
    this.#form = form;
    this.references = new ReferenceList(find(form, '#named'));
    this.#own = new SequenceInput(find(form, '#own'), 'pasted reference');
    this.#sample = new SequenceInput(find(form, '#sample .sequences'), 'pasted sample');
    acceptDrops([
      { element: find(form, '#sample'), take: (files) => this.#sample.add(files) },
      { element: find(form, '#reference'), take: (files) => this.#bring(files) },
    ]);
    form.addEventListener('input', () => this.#update());
    this.#update();
  }

  /** @returns {Question | undefined} Nothing, after saying so, if a side is missing. */
  read() {
    const isOwn = this.#source('own').checked;
    const named = isOwn ? [] : this.references.ticked();
    const own = isOwn ? this.#own.parts() : [];
    const samples = this.#sample.parts();
    this.clearErrors();
    if (samples.length === 0) this.showError('sample', 'Paste a sequence, or choose a file.');
    if (named.length + own.length === 0) {
      this.showError(
        'reference',
        isOwn ? 'Paste a reference, or choose a file.' : 'Tick a reference, or bring your own.',
      );
      return undefined;
    }
    return samples.length > 0 ? { named, own, samples, options: this.#options() } : undefined;
  }

  /**
   * Uses the server's copy of the example's reference if it has one.
   * @param {Example} example
   */
  async fill({ digest, strands, reference, sample }) {
    await this.references.loaded;
    const named = this.references.available.find(
      (other) => other.digest === digest && other.strands === strands,
    );
    this.#form.reset();
    this.references.tick(named?.name ?? '');
    this.#source(named ? 'named' : 'own').checked = true;
    this.#own.fill(named ? '' : reference);
    this.#sample.fill(sample);
    this.#update();
  }

  clearErrors() {
    for (const error of this.#form.querySelectorAll('.error')) error.textContent = '';
  }

  /**
   * @param {Input} input
   * @param {string} message
   */
  showError(input, message) {
    const error = find(this.#form, `#${input}-error`);
    if (input === 'options') find(this.#form, '#options', HTMLDetailsElement).open = true;
    error.textContent = message;
    error.focus();
  }

  /** @param {'named' | 'own'} value */
  #source(value) {
    return find(this.#form, `[name=source][value=${value}]`, HTMLInputElement);
  }

  /** @param {File[]} files */
  #bring(files) {
    this.#own.add(files);
    this.#source('own').checked = true;
    this.#update();
  }

  /**
   * Each field among the options has the name of its query parameter.
   * @returns {Options}
   */
  #options() {
    const fields = [...new FormData(this.#form)].map(([name, value]) => [
      name,
      String(value).trim(),
    ]);
    return Object.fromEntries(fields.filter(([name, value]) => name !== 'source' && value));
  }

  #update() {
    const isOwn = this.#source('own').checked;
    const ownOptions = find(this.#form, '#own-options', HTMLFieldSetElement);
    find(this.#form, '#named').hidden = isOwn;
    find(this.#form, '#own').hidden = ownOptions.hidden = ownOptions.disabled = !isOwn;
    const set = Object.keys(this.#options()).length;
    find(this.#form, '.badge').textContent = set > 0 ? `${set} set` : '';
  }
}
