// Sending a question's files once, and finding them again from a link.

/** @import { Analysis, Question, Transfer } from './types.js' */
import { createAnalysis, deleteAnalysis, fetchAnalysis } from './api.js';
import { list } from './format.js';
import { Problem } from './http.js';

/** Milliseconds between two looks at an analysis that is running. They grow to the second. */
const FIRST_PAUSE = 25;
const LONGEST_PAUSE = 500;

/** With these, the daemon keeps no analysis but may still answer each request with its files. */
const NOT_KEPT = ['analyses_off', 'memory_limit'];

const GONE = ['unknown_analysis', 'analysis_interrupted'];

/** @param {unknown} error */
export const isGone = (error) => error instanceof Problem && GONE.includes(error.code);

/** @param {unknown} error */
const isNotKept = (error) => error instanceof Problem && NOT_KEPT.includes(error.code);

/**
 * @param {Analysis} analysis
 * @param {Transfer} transfer
 */
async function finished(analysis, transfer) {
  for (let pause = FIRST_PAUSE; analysis.status === 'running'; pause *= 1.5) {
    transfer.report('Comparing…', analysis.progress || undefined);
    await new Promise((resolve) => setTimeout(resolve, Math.min(LONGEST_PAUSE, pause)));
    analysis = await fetchAnalysis(analysis.id, { ...transfer, report() {} });
  }
  if (!analysis.error) return analysis;
  const { code, detail, status, cause } = analysis.error;
  throw new Problem(code, detail, status, cause);
}

/** @param {Analysis} analysis One that is ready. */
const factsOf = ({ id, expires, samples, views }) => ({
  analysis: id,
  expires,
  views,
  hasReads: samples.some(({ reads }) => reads),
  sampleNames: samples.map(({ name }) => name),
});

let areOff = false;

/**
 * @param {Question} question
 * @param {Transfer} transfer
 * @returns {Promise<Question>} With its analysis, unless the daemon keeps none.
 */
export async function upload(question, transfer) {
  if (areOff) return question;
  /** @type {Analysis | undefined} */
  let begun;
  try {
    begun = await createAnalysis(question, transfer);
    return { ...question, ...factsOf(await finished(begun, transfer)) };
  } catch (error) {
    // If this fails too, the analysis expires.
    if (begun) deleteAnalysis(begun.id).catch(() => {});
    if (!isNotKept(error)) throw error;
    areOff = error instanceof Problem && error.code === 'analyses_off';
    return question;
  }
}

/**
 * The question of an analysis whose files this page has not seen.
 * @param {string} id
 * @param {string} ownName What to call the reference, if it was brought.
 * @param {Transfer} transfer
 * @returns {Promise<Question>}
 */
export async function reopen(id, ownName, transfer) {
  const analysis = await finished(await fetchAnalysis(id, transfer), transfer);
  const { comparison, references } = analysis;
  return {
    ...factsOf(analysis),
    goal: 'changes',
    named: comparison ? [] : references,
    own: [],
    samples: [],
    options: {},
    referenceName: comparison ? ownName || 'the reference' : nameOfUnion(references),
  };
}

/** @param {{name: string}[]} references */
export const nameOfUnion = (references) =>
  `${references.length === 2 ? 'both ' : ''}${list(references.map(({ name }) => name))}`;
