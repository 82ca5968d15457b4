// The routes that the page calls. The daemon keeps nothing between requests, so each one carries
// the whole question.

/** @import { Options, Question, Reference, State, Transfer, Views } from './types.js' */
import { Problem, request, requestJson } from './http.js';

/** @returns {Promise<Reference[]>} */
export const listReferences = async () => (await requestJson('v1/references')).references;

/**
 * @param {string} name
 * @param {Transfer} transfer
 * @returns {Promise<{root: number, states: State[]}>}
 */
export const fetchAutomaton = (name, transfer) =>
  requestJson(`v1/references/${name}/automaton`, undefined, transfer);

/**
 * @param {Question} question
 * @param {string} view
 * @param {Options} options These are added to the question's.
 */
export function viewUrl(question, view, options) {
  const names = question.named.map(({ name }) => name).join(',');
  const query = Object.entries({ ...question.options, ...options }).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${encodeURIComponent(value)}`],
  );
  return `v1/${names ? `references/${names}` : 'compare'}/${view}?${query.join('&')}`;
}

/** @param {Question} question */
export const fieldsOf = (question) => [
  ...question.own.map((part) => ({ name: 'reference', ...part })),
  ...question.samples.map((part) => ({ name: 'targets', ...part })),
];

/**
 * A browser reports a file that it can no longer read as a failed connection, so look first.
 * @param {Question} question
 */
async function bodyOf(question) {
  const body = new FormData();
  for (const { name, file } of fieldsOf(question)) {
    try {
      await file.slice(0, 1).arrayBuffer();
    } catch {
      const advice = 'is a folder, or has changed since you chose it. Choose it again.';
      throw new Problem('unreadable_file', `File "${file.name}" ${advice}`);
    }
    body.append(name, file);
  }
  return body;
}

/**
 * @template {keyof Views} View
 * @param {Question} question
 * @param {View} view
 * @param {Options} options
 * @param {Transfer} transfer
 * @returns {Promise<Views[View]>}
 */
export async function fetchView(question, view, options, transfer) {
  return requestJson(viewUrl(question, view, options), await bodyOf(question), transfer);
}

/**
 * The bytes of a view, in the format that the options name.
 * @param {Question} question
 * @param {string} view
 * @param {Options} options
 * @param {Transfer} transfer
 */
export async function fetchFile(question, view, options, transfer) {
  return request(viewUrl(question, view, options), await bodyOf(question), transfer);
}
