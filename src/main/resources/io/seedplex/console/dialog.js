// Asks before a step that cannot be undone.
import { h } from './dom.js';
import { button } from './parts.js';

/** Resolves to whether the user agreed. The focus starts on Cancel, so that a stray Enter agrees to nothing. */
export function confirmed(title, label, ...content) {
  const answer = (value) => () => dialog.close(value);
  const dialog = h('dialog', { 'aria-labelledby': 'question' },
    h('h2', { id: 'question' }, title),
    content,
    h('div', { class: 'actions' },
      button('Cancel', answer(''), null, { autofocus: true }),
      button(label, answer('yes'), 'primary')));
  const leave = answer('');
  addEventListener('hashchange', leave);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => {
    removeEventListener('hashchange', leave);
    dialog.remove();
    resolve(dialog.returnValue === 'yes');
  }));
}
