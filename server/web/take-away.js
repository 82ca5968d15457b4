// Downloading the whole answer, and copying the curl command for it.

/** @import { Answer } from './answer.js' */
import { fetchFile } from './api.js';
import { curlCommand } from './curl.js';
import { find, html, saveFile } from './dom.js';
import { Task } from './task.js';

/** @type {Record<string, string[]>} */
const FORMATS_OF_VIEW = {
  regions: ['bed', 'tsv', 'fasta', 'json'],
  occurrences: ['bed', 'tsv', 'fasta', 'json'],
  words: ['tsv', 'fasta', 'json'],
  trie: ['json', 'dot'],
  summary: ['tsv', 'json'],
};

/** A command that holds a pasted genome is copied whole, but only this much of it is shown. */
const LONGEST_SHOWN = 10_000;

/**
 * The clipboard's API is missing from a page that came over plain HTTP from another machine.
 * @param {string} text
 */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    document.oncopy = (event) => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    const isCopied = document.execCommand('copy');
    document.oncopy = null;
    return isCopied;
  }
}

/**
 * @param {HTMLElement} card
 * @param {Answer} answer
 */
export function showTakeAway(card, { question, summary, lifetime }) {
  const view = find(card, '.view', HTMLSelectElement);
  const format = find(card, '.format', HTMLSelectElement);
  const copyButton = find(card, '.copy');
  const task = new Task(card, { lifetime });
  const stem =
    question.samples[0].file.name.replace(/\..*/, '').replace(/\W+/g, '-').replace(/^-|-$/g, '') ||
    'sample';
  const fileName = () => `${stem}.${view.value}.${format.value}`;
  // Unless it is given a limit, a summary lists only the first sequences.
  const options = () => ({
    format: format.value,
    limit: view.value === 'summary' ? summary.records : undefined,
  });
  const command = () => curlCommand(question, view.value, options(), fileName());

  function showCommand() {
    const text = command();
    find(card, 'pre').textContent =
      text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
    copyButton.textContent = 'Copy';
  }

  function showFormats() {
    const before = format.value;
    const formats = FORMATS_OF_VIEW[view.value];
    format.replaceChildren(
      ...formats.map((value) => html('option', { value }, value.toUpperCase())),
    );
    if (formats.includes(before)) format.value = before;
    showCommand();
  }

  view.onchange = showFormats;
  format.onchange = showCommand;
  copyButton.onclick = async () => {
    copyButton.textContent = (await copy(command())) ? 'Copied' : 'Could not copy';
  };
  find(card, '.download').onclick = () => {
    const name = fileName();
    task.run(async (transfer) =>
      saveFile(await fetchFile(question, view.value, options(), transfer), name),
    );
  };
  showFormats();
}
