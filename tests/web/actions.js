// What a user does on the page, and what they read off it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { eventually } from './harness.js';

export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();

export const openTab = (page, name) => page.getByRole('tab', { name }).click();

export async function choose(page, side, files) {
  await page.locator(`#${side} [type=file]`).setInputFiles(files);
}

export async function ask(page, references, files) {
  for (const name of references) await page.locator(`.references [value=${name}]`).check();
  await choose(page, 'sample', files);
  await press(page, 'Find what differs');
}

/** Waits for the text of an element to equal a string or match a pattern. */
export function sees(page, selector, wanted) {
  const compare = wanted instanceof RegExp ? assert.match : assert.equal;
  return eventually(async () => compare(await page.locator(selector).textContent(), wanted));
}

/** Waits for the texts of all the elements that match. */
export function seesAll(page, selector, wanted) {
  return eventually(async () =>
    assert.deepEqual(await page.locator(selector).allTextContents(), wanted),
  );
}

export const seesColumn = (page, table, column, wanted) =>
  seesAll(page, `#${table} td:nth-child(${column})`, wanted);

/** Waits until nothing is being fetched, and the track is drawn. */
export async function settled(page) {
  await page.locator('#headline').waitFor();
  await page.waitForFunction(() => !document.querySelector('.working:not([hidden])'));
  await page.evaluate(() => new Promise(requestAnimationFrame));
}

/** The positions that the track shows, from 0 and without the end. */
export async function viewOf(page) {
  await settled(page);
  const [first, last] = (await page.getByLabel('Positions shown').inputValue())
    .replaceAll(',', '')
    .split('–')
    .map(Number);
  return { start: first - 1, end: last };
}

export async function download(page, button) {
  const [saved] = await Promise.all([page.waitForEvent('download'), press(page, button)]);
  return { name: saved.suggestedFilename(), bytes: readFileSync(await saved.path()) };
}
