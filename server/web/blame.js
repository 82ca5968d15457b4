// Which input a refusal is about.

/** @import { Part, Question } from './types.js' */
/** @import { Problem } from './http.js' */
/** @typedef {'reference' | 'sample' | 'options' | 'ask'} Input `ask` is the button. */

/** @type {Record<string, Input>} */
const INPUT_OF_CODE = {
  canonical_needs_both_strands: 'options',
  empty_reference: 'reference',
  invalid_option: 'options',
  reference_failed: 'reference',
  reference_too_large: 'reference',
  strands_need_dna: 'options',
  union_mismatch: 'reference',
  unknown_reference: 'reference',
};

const STATUSES_OF_BAD_CONTENT = [400, 413, 415, 422];

/**
 * @param {Problem} problem
 * @param {Question} question
 * @returns {Input}
 */
export function blame({ code, status, message }, question) {
  if (code in INPUT_OF_CODE) return INPUT_OF_CODE[code];
  if (code === 'no_sequences' && message.includes('reference')) return 'reference';
  const isNamed = (/** @type {Part} */ { file }) => message.startsWith(`File "${file.name}"`);
  if (question.samples.some(isNamed)) return 'sample';
  if (question.own.some(isNamed)) return 'reference';
  return STATUSES_OF_BAD_CONTENT.includes(status) ? 'sample' : 'ask';
}
