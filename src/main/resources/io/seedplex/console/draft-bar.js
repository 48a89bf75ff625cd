// The bar at the foot of the window, which says what is not yet saved and holds the buttons that act on it.
import { confirmed } from './dialog.js';
import { h, text } from './dom.js';
import { counted } from './format.js';
import { badge, button } from './parts.js';

export function changeList(changes) {
  return h('ul', { class: 'changes' }, changes.map(({ label, change }) =>
    h('li', null, h('b', null, label, ': '), text(change))));
}

/** `failure` is the report of the bar's buttons. Inside the bar, it is seen wherever the page is scrolled to. */
export function actionBar(status, failure, ...buttons) {
  return h('div', { class: 'action-bar writes', role: 'region', 'aria-label': 'Actions' },
    failure,
    h('div', { class: 'status' }, status),
    h('div', { class: 'actions' }, buttons));
}

export function unsaved(draft) {
  const { changes } = draft;
  const title = `${counted(changes.length, 'change')} not saved`;
  return changes.length > 0 && [badge(title, 'warning'), changeList(changes)];
}

export function discardButton(draft, then) {
  async function discard() {
    if (!(await confirmed('Discard these changes?', 'Discard changes', changeList(draft.changes)))) return;
    draft.discard();
    then?.();
  }
  return draft.changes.length > 0 && button('Discard', discard);
}
