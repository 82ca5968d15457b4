// The routes that the page calls. A question that has an analysis is answered from it; any other
// sends its files with each request.

/** @import { Analysis, Options, Question, Reference, ReferenceViews, State, Transfer, Views } from './types.js' */
import { Problem, request, requestJson } from './http.js';

/** Options that tell how to read the files, which an analysis takes once. */
export const READING_OPTIONS = ['input', 'pairs', 'records', 'alphabet', 'strands', 'topology'];

const WORD_OPTIONS = [
  'min_length',
  'max_length',
  'min_count',
  'min_records',
  'min_samples',
  'canonical',
];
const CALL_OPTIONS = ['sample_kind', 'min_depth', 'min_fraction'];

/** @type {Record<string, string[]>} Any other view is one of words. */
const OPTIONS_OF_VIEW = {
  variants: CALL_OPTIONS,
  missing: CALL_OPTIONS,
  distances: [...CALL_OPTIONS, 'core'],
  markers: ['window', 'min_span', 'min_samples'],
  alignments: [],
};

/** The options that a view takes from the question. */
export const optionNames = (/** @type {string} */ view) => OPTIONS_OF_VIEW[view] ?? WORD_OPTIONS;

export const VIEW_OPTIONS = [...new Set([WORD_OPTIONS, ...Object.values(OPTIONS_OF_VIEW)].flat())];

/**
 * @param {Options} options
 * @param {string[]} names
 * @returns {Options}
 */
export const only = (options, names) =>
  Object.fromEntries(Object.entries(options).filter(([name]) => names.includes(name)));

/** @param {Options} options */
const queryOf = (options) =>
  Object.entries(options)
    .flatMap(([name, value]) => (value === undefined ? [] : `${name}=${encodeURIComponent(value)}`))
    .join('&');

/** @param {string} id */
const analysisUrl = (id) => `v1/analyses/${encodeURIComponent(id)}`;

/** @param {Question} question */
const baseOf = ({ named }) =>
  named.length > 0 ? `v1/references/${named.map(({ name }) => name).join(',')}` : 'v1/compare';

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
  const { analysis } = question;
  const names = [...optionNames(view), ...(analysis ? [] : READING_OPTIONS)];
  const query = queryOf({ ...only(question.options, names), ...options });
  return `${analysis ? analysisUrl(analysis) : baseOf(question)}/${view}?${query}`;
}

/** @param {Question} question */
export const fieldsOf = (question) => [
  ...question.own.map((part) => ({ name: 'reference', ...part })),
  ...question.samples.map((part) => ({
    name: part.sample ? `targets[${part.sample}]` : 'targets',
    ...part,
  })),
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
      const cause = name === 'reference' ? 'reference' : 'targets';
      throw new Problem('unreadable_file', `File "${file.name}" ${advice}`, 0, cause);
    }
    body.append(name, file, file.name);
  }
  return body;
}

/**
 * @param {Question} question
 * @param {Transfer} transfer
 * @returns {Promise<Analysis>}
 */
export async function createAnalysis(question, transfer) {
  const url = `${baseOf(question)}/analyses?${queryOf(only(question.options, READING_OPTIONS))}`;
  const headers = { Prefer: 'respond-async' };
  return requestJson(url, await bodyOf(question), { ...transfer, headers });
}

/**
 * @param {string} id
 * @param {Transfer} transfer
 * @returns {Promise<Analysis>}
 */
export const fetchAnalysis = (id, transfer) => requestJson(analysisUrl(id), undefined, transfer);

/** @param {string} id */
export const deleteAnalysis = (id) => request(analysisUrl(id), 'DELETE');

/** @param {unknown} error */
const lacksView = (error) => error instanceof Problem && error.code === 'view_not_kept';

/**
 * The bytes of a view, in the format that the options name. What an analysis was too large to keep
 * is asked for with the files, if they are at hand.
 * @param {Question} question
 * @param {string} view
 * @param {Options} options
 * @param {Transfer} transfer
 * @returns {Promise<Blob>}
 */
export async function fetchFile(question, view, options, transfer) {
  const url = viewUrl(question, view, options);
  if (!question.analysis) return request(url, await bodyOf(question), transfer);
  try {
    return await request(url, undefined, transfer);
  } catch (error) {
    if (!lacksView(error)) throw error;
    if (question.samples.length === 0) {
      const why = 'The samples were too large for the server to keep this view of them.';
      throw new Problem('view_not_kept', `${why} Choose the files and send them again.`);
    }
    return fetchFile({ ...question, analysis: undefined }, view, options, transfer);
  }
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
  const text = await (await fetchFile(question, view, options, transfer)).text();
  transfer.signal.throwIfAborted();
  return JSON.parse(text);
}

/**
 * @template {keyof ReferenceViews} View
 * @param {Question} question
 * @param {View} view
 * @param {Options} options
 * @param {Transfer} transfer
 * @returns {Promise<ReferenceViews[View] | undefined>} Nothing, if the daemon keeps no such reference.
 */
export async function fetchOfReference(question, view, options, transfer) {
  const { analysis, named } = question;
  if (!analysis && named.length === 0) return undefined;
  const url = `${analysis ? analysisUrl(analysis) : baseOf(question)}/${view}?${queryOf(options)}`;
  return requestJson(url, undefined, transfer).catch((error) => {
    if (!lacksView(error)) throw error;
  });
}
