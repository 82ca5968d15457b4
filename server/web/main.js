// The page: a question goes out, and its answer is shown.

/** @import { Question } from './types.js' */
/** @import { Problem } from './http.js' */
import { Answer } from './answer.js';
import { fetchView } from './api.js';
import { blame } from './blame.js';
import { find } from './dom.js';
import { EXAMPLES } from './examples.js';
import { QuestionForm } from './form.js';
import { showResult } from './result.js';
import { TARGETS_A_PAGE } from './target-list.js';
import { Task } from './task.js';

const element = find(document, '#ask', HTMLFormElement);
const result = find(document, '#result');
const form = new QuestionForm(element);
const task = new Task(find(element, '.go'), { fail });

/** @type {Question | undefined} */
let asked;
/** @type {Answer | undefined} */
let shown;

/** An earlier answer would pass for the answer to the new question. */
function clearResult() {
  shown?.close();
  result.replaceChildren();
}

/** @param {Problem} problem */
function fail(problem) {
  if (problem.code === 'cancelled') return find(element, '.primary').focus();
  if (problem.code === 'unknown_reference') form.references.refresh();
  form.showError(asked ? blame(problem, asked) : 'ask', problem.message);
}

function ask() {
  const question = form.read();
  if (!question) return;
  asked = question;
  clearResult();
  task.run(async (transfer) => {
    const summary = await fetchView(question, 'summary', { limit: TARGETS_A_PAGE }, transfer);
    shown = new Answer(question, summary);
    showResult(result, shown);
  });
}

element.addEventListener('submit', (event) => {
  event.preventDefault();
  ask();
});

// Progress appears under the button, which may be at the foot of the window.
element.addEventListener('animationend', () =>
  find(element, '.go').scrollIntoView({ block: 'nearest' }),
);

for (const button of find(element, '.examples').querySelectorAll('button')) {
  button.onclick = () => form.fill(EXAMPLES[button.value]).then(ask);
}
