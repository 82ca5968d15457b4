// The panel of the automaton, for a reference that is small enough to draw.

/** @import { Answer } from './answer.js' */
/** @import { State } from './types.js' */
import { fetchAutomaton } from './api.js';
import { drawAutomaton } from './automaton-drawing.js';
import { find, html } from './dom.js';
import { offerSaving } from './save-plot.js';
import { Task } from './task.js';

const MOST_LETTERS = 40;

/** The links of a longer reference crowd the drawing, so they wait to be asked for. */
const MOST_LETTERS_WITH_LINKS = 8;

/**
 * @param {HTMLElement} panel
 * @param {Answer} answer
 */
export function automatonPanel(panel, { question, lifetime }) {
  const small = question.named.filter(({ length }) => length <= MOST_LETTERS);
  find(panel, '.small-enough').hidden = small.length === 0;
  find(panel, '.empty').hidden = small.length > 0;
  find(panel, '.empty').textContent =
    `An automaton is drawn for a reference on this server of up to ${MOST_LETTERS} letters.`;
  if (small.length === 0) return;

  const holder = find(panel, '.drawing');
  const which = find(panel, '.which', HTMLSelectElement);
  const links = find(panel, '.links', HTMLSelectElement);
  const task = new Task(panel, { lifetime });
  const load = () =>
    task.run(async (transfer) => {
      const { states, root } = await fetchAutomaton(which.value, transfer);
      const linkOf = (/** @type {State} */ state) =>
        links.value === 'link' ? state.link : links.value ? state.optimised_link : null;
      holder.replaceChildren(drawAutomaton(states, root, linkOf));
    });
  which.append(...small.map(({ name }) => html('option', {}, name)));
  if (small[0].length > MOST_LETTERS_WITH_LINKS) links.value = '';
  which.onchange = links.onchange = load;
  offerSaving(panel, holder, 'automaton');
  load();
}
