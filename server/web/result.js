// Lays out an answer, and joins its panels to the track.

/** @import { Answer } from './answer.js' */
import { automatonPanel } from './automaton.js';
import { find, fromTemplate } from './dom.js';
import { showHistogram } from './histogram.js';
import { regionsPanel, wordsPanel } from './table-panels.js';
import { setUpTabs } from './tabs.js';
import { showTakeAway } from './take-away.js';
import { showTargetList } from './target-list.js';
import { Track } from './track.js';
import { triePanel } from './trie.js';
import { showVerdict } from './verdict.js';

/**
 * @param {HTMLElement} root
 * @param {Answer} answer
 */
export function showResult(root, answer) {
  root.replaceChildren(fromTemplate('result'));
  showVerdict(root, answer);
  const track = new Track(find(root, '#where'), answer);
  showTargetList(find(root, '#targets'), answer, track);
  showHistogram(find(root, '#lengths'), answer);
  showTakeAway(find(root, '#take'), answer);
  setUpTabs(find(root, '#details'), {
    regions: (panel) => regionsPanel(panel, answer, track),
    words: (panel) => wordsPanel(panel, answer, track),
    trie: (panel) => triePanel(panel, answer, track),
    automaton: (panel) => automatonPanel(panel, answer),
  });
  find(root, '#headline').focus({ preventScroll: true });
  find(root, '#headline').scrollIntoView();
}
