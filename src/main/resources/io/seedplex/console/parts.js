// The pieces that the views are made of.
import { h, text } from './dom.js';
import { age, count, sentence } from './format.js';

export const link = (href, ...label) => h('a', { href }, label);
export const badge = (word, kind = word) => h('span', { class: `badge ${kind}` }, word);
export const muted = (...words) => h('span', { class: 'muted' }, words);
export const code = (words) => h('code', null, words);

/** A button that submits no form. `kind` is its class. */
export function button(label, onclick, kind, attributes) {
  return h('button', { type: 'button', class: kind, onclick, ...attributes }, label);
}

/** An empty place for the reason why an action failed. */
export const report = () => h('p', { class: 'notice failed', role: 'alert' });

export function warningList(warnings) {
  return warnings.length > 0 && h('ul', { class: 'notice warning', 'aria-label': 'Warnings' },
    warnings.map((warning) => h('li', null, text(sentence(warning)))));
}

export function when(time) {
  return h('time', { datetime: time, title: new Date(time).toLocaleString() }, age(time));
}

export function heading(title, subtitle, ...actions) {
  return h('div', { class: 'heading' },
    h('div', null, h('h1', null, title), subtitle && h('p', null, subtitle)),
    h('div', { class: 'actions' }, actions));
}

export function card(title, note, ...content) {
  return h('section', { class: 'card' }, h('h2', null, title), note && h('p', { class: 'note' }, note), content);
}

export function empty(title, ...advice) {
  return h('div', { class: 'empty' }, h('strong', null, title), h('p', null, advice));
}

/** Headline figures, each as [label, value, note]. */
export function tiles(...figures) {
  return h('dl', { class: 'tiles' }, figures.filter(Boolean).map(([label, value, note]) =>
    h('div', null, h('dt', null, label), h('dd', null, h('b', null, value), h('span', null, note)))));
}

/** A list of [name, value] pairs. */
export function facts(rows) {
  return h('dl', { class: 'facts' }, rows.filter(Boolean).map(([name, value]) =>
    [h('dt', null, name), h('dd', null, value)]));
}

export function bar(part, whole) {
  const fill = h('span');
  fill.style.width = `${whole > 0 ? Math.min(100, (100 * part) / whole) : 0}%`;
  return h('span', { class: 'bar', 'aria-hidden': 'true' }, fill);
}

/**
 * A table. A column is {title, cell, kind}, where `cell` makes its content from a row and `kind` is
 * its class. With `stack`, each row becomes a block on a narrow screen, and with `stack: 'compact'`
 * its numbers stand side by side there. Only the first `first` rows are shown until a button is pressed.
 */
export function table(columns, rows, { stack = false, first = 100 } = {}) {
  const line = (row) => h('tr', null, columns.map(({ title, cell, kind }) =>
    h('td', { class: kind, 'data-title': title }, h('div', null, cell(row)))));
  const body = h('tbody', null, rows.slice(0, first).map(line));
  const key = columns.map(({ title }) => title).join();
  const layout = stack === 'compact' ? 'stack compact' : stack && 'stack';
  const whole = h('table', { class: layout, tabindex: -1, 'data-key': key },
    h('thead', null, h('tr', null, columns.map(({ title, kind }) => h('th', { scope: 'col', class: kind }, title)))),
    body);
  function showAll(event) {
    rows.slice(first).forEach((row) => body.append(line(row)));
    whole.classList.add('full');
    if (document.activeElement === event.target) whole.focus({ preventScroll: true });
    event.target.remove();
  }
  const more = button(`Show all ${count(rows.length)}`, showAll, 'more', { 'data-key': key });
  return [whole, rows.length > first && more];
}
