// The answer in words.

/** @import { Answer } from './answer.js' */
/** @import { Question, Summary } from './types.js' */
import { find, html } from './dom.js';
import { ALPHABETS, counted, letters, list, number, percent } from './format.js';

/** @param {Question} question */
function referenceName({ named, own }) {
  if (named.length > 0) {
    return `${named.length === 2 ? 'both ' : ''}${list(named.map(({ name }) => name))}`;
  }
  return own.length === 1 && !own[0].pasted ? own[0].file.name : 'your reference';
}

/** @param {Answer} answer */
function headline({ question, summary: { regions, warnings } }) {
  if (warnings.some(({ code }) => code === 'all_filtered'))
    return 'No specific word passes your options';
  const count = question.samples.length;
  const sample = count === 1 ? 'this sample' : `these ${number(count)} samples`;
  const subject = regions === 0 ? 'No region' : counted(regions, 'region');
  return `${subject} of ${sample} ${regions > 1 ? 'differ' : 'differs'} from ${referenceName(question)}`;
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

/** @param {Answer} answer */
function provenance({ question, summary: { alphabet, strands, references } }) {
  const strand = strands === 'both' ? 'both strands' : 'the forward strand';
  const side = alphabet === 'dna' ? `${strand} of ` : '';
  const names = list(
    references.map(
      ({ digest }, i) => `${question.named[i]?.name ?? referenceName(question)} (digest ${digest})`,
    ),
  );
  return `Compared as ${ALPHABETS[alphabet].name} with ${side}${names}.`;
}

/**
 * @param {HTMLElement} root
 * @param {Answer} answer
 */
export function showVerdict(root, answer) {
  const { summary } = answer;
  find(root, '#headline').textContent = headline(answer);
  find(root, '.warnings').append(
    ...summary.warnings.map(({ message }) => html('li', {}, html('strong', {}, 'Note: '), message)),
  );
  find(root, '.gloss').textContent = gloss(summary);
  find(root, '.provenance').textContent = provenance(answer);
}
