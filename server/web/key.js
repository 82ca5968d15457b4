// The API key: asked for when the server wants one, kept for this tab, and sent only as a header.

import { find } from './dom.js';

const SLOT = `telltale-key ${location.pathname}`;

let key = '';
try {
  key = sessionStorage.getItem(SLOT) ?? '';
} catch {
  // Where storage is switched off, the key lasts as long as the page.
}

/** @type {Promise<boolean> | undefined} */
let asking;

export const currentKey = () => key;

/** @param {string} given */
function keep(given) {
  key = given;
  try {
    sessionStorage.setItem(SLOT, key);
  } catch {
    // As above.
  }
}

async function showDialog() {
  const dialog = find(document, '#key', HTMLDialogElement);
  const input = find(dialog, 'input', HTMLInputElement);
  find(dialog, '.error').textContent = key ? 'The server did not accept that key.' : '';
  dialog.returnValue = '';
  dialog.showModal();
  input.select();
  await new Promise((resolve) => dialog.addEventListener('close', resolve, { once: true }));
  asking = undefined;
  if (dialog.returnValue) keep(input.value.trim());
  return dialog.returnValue !== '';
}

/** Whether the user gave a key. Requests that are refused together share one dialog. */
export const askForKey = () => (asking ??= showDialog());
