// The answer in words, with its warnings and what it was made from.

/** @import { Envelope, Goal, Question, Summary } from './types.js' */
import { only, optionNames } from './api.js';
import { find, fromTemplate, html } from './dom.js';
import { ALPHABETS, counted, letters, list, number, percent } from './format.js';

/** @type {Record<Goal, string>} */
const VIEW_OF_GOAL = {
  changes: 'variants',
  distances: 'distances',
  markers: 'markers',
  words: 'summary',
};

/**
 * Whether there are several. The views of words keep a file's genomes together, unlike the others.
 * @param {Summary} summary
 */
export const hasSamples = ({ targets }) => targets[0]?.sample !== undefined;

/**
 * @param {Question} question
 * @param {Summary} summary
 */
function headline(question, summary) {
  const { regions, warnings } = summary;
  if (warnings.some(({ code }) => code === 'all_filtered'))
    return 'No specific word passes your options';
  const count = question.sampleNames.length;
  const sample = hasSamples(summary) ? `these ${number(count)} samples` : 'this sample';
  const subject = regions === 0 ? 'No region' : counted(regions, 'region');
  return `${subject} of ${sample} ${regions > 1 ? 'differ' : 'differs'} from ${question.referenceName}`;
}

/** @param {Summary} summary */
function gloss({ words, occurrences, covered, length, records, alphabet }) {
  const whole =
    letters(length, alphabet) + (records > 1 ? ` in ${counted(records, 'sequence')}` : '');
  if (words === 0) return `The sample has ${whole}.`;
  const repeats = occurrences > words ? `, found in ${counted(occurrences, 'place')},` : '';
  const cover = `${words === 1 ? 'covers' : 'cover'} ${number(covered)} of ${whole}`;
  return `${counted(words, 'specific word')}${repeats} ${cover} (${percent(covered, length)}).`;
}

/**
 * @param {Question} question
 * @param {Summary} summary
 */
export const verdictOfWords = (question, summary) => ({
  headline: headline(question, summary),
  caveat: question.hasReads
    ? 'This takes each read alone, errors and all. “What changed” weighs them together.'
    : '',
  gloss: gloss(summary),
});

/**
 * @param {Question} question
 * @param {Envelope} envelope
 */
function provenance({ named, referenceName }, { alphabet, strands, references }) {
  const strand = strands === 'both' ? 'both strands' : 'the forward strand';
  const side = alphabet === 'dna' ? `${strand} of ` : '';
  const names = list(
    references.map(({ digest, circles }, i) => {
      const shape = circles ? `; circular records: ${circles}` : '';
      return `${named[i]?.name ?? referenceName} (digest ${digest}${shape})`;
    }),
  );
  return `Compared as ${ALPHABETS[alphabet].name} with ${side}${names}.`;
}

/**
 * Whoever opens a link has not seen the form, so the options are told beside what they shaped.
 * @param {Question} question
 */
function optionsSaid({ goal, options }) {
  const set = Object.entries(only(options, optionNames(VIEW_OF_GOAL[goal])));
  return set.length > 0 ? `With ${list(set.map((option) => option.join('=')))}.` : '';
}

/**
 * @param {HTMLElement} root
 * @param {Question} question
 * @param {Envelope} envelope
 * @param {{headline: string, caveat?: string, gloss: string}} verdict
 */
export function showVerdict(root, question, envelope, verdict) {
  root.prepend(fromTemplate('verdict'));
  root.append(html('p', { class: 'provenance hint' }, provenance(question, envelope)));
  // A line breaks between the findings, rather than between a number and its noun.
  const phrases = verdict.headline.split(/(?<=[,;]) (?=\d)/).map((text) => html('span', {}, text));
  find(root, '#headline').append(...phrases.flatMap((phrase, i) => (i ? [' ', phrase] : phrase)));
  find(root, '.caveat').textContent = verdict.caveat ?? '';
  find(root, '.gloss').textContent = verdict.gloss;
  find(root, '.options-said').textContent = optionsSaid(question);
  find(root, '.warnings').append(
    ...envelope.warnings.map(({ message }) =>
      html('li', {}, html('strong', {}, 'Note: '), message),
    ),
  );
}
