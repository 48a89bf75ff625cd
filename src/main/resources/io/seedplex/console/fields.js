// The controls of a form, each with its label and hint.
import { h } from './dom.js';

export function field(label, control, hint) {
  control.id = `field-${control.name}`;
  if (hint) control.setAttribute('aria-describedby', `${control.id}-hint`);
  return h('div', { class: 'field' },
    h('label', { for: control.id }, label),
    control,
    hint && h('small', { id: `${control.id}-hint` }, hint));
}

export function textInput(name, value, attributes) {
  return h('input', { name, value, autocomplete: 'off', spellcheck: 'false', autocapitalize: 'off', ...attributes });
}

/** Says under a control of `field` what is wrong with it. An empty message removes that again. */
export function markProblem(control, message) {
  const id = `${control.id}-problem`;
  const place = control.closest('.field, fieldset');
  place.querySelector('.problem')?.remove();
  if (message) place.append(h('small', { class: 'problem', id, role: 'alert' }, message));
  control.ariaInvalid = message ? 'true' : null;
  control.setAttribute('aria-describedby', message ? id : `${control.id}-hint`);
}

/** `options` gives the label of each value. */
export function choice(name, chosen, options) {
  return h('select', { name }, Object.entries(options).map(([value, label]) =>
    h('option', { value, selected: value === chosen }, label)));
}

export function lines(name, content, placeholder) {
  return h('textarea', { name, placeholder, rows: 2, spellcheck: 'false', autocapitalize: 'off' }, content);
}

export function tick(name, value, checked, label) {
  return h('label', { class: 'tick' }, h('input', { type: 'checkbox', name, value, checked }), label);
}
