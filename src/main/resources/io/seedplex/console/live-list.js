// Content that refreshes in place. An element that has not changed is not touched, so the
// selected text, the focus, the open rows and the scroll position all stay as they were left.
import { h } from './dom.js';

/** Returns a function that shows nodes on the screen. A row is recognized by its `data-key`. */
export function livePage(screen) {
  const page = h('div', { class: 'slot' });
  return (...nodes) => {
    refresh(page, nodes);
    if (!page.isConnected) screen.show(page);
  };
}

/** Makes an element's content equal to these nodes, with as few changes as it can. */
export function refresh(parent, ...nodes) {
  updateChildren(parent, h('div', null, nodes));
}

const kindOf = (node) => `${node.nodeName} ${node.dataset?.key ?? ''} ${node.name ?? ''}`;

function updateChildren(shown, wanted) {
  const old = Map.groupBy(shown.childNodes, kindOf);
  const children = [...wanted.childNodes].map((child) => {
    const twin = old.get(kindOf(child))?.shift();
    return twin ? update(twin, child) : child;
  });
  for (const gone of [...old.values()].flat()) gone.remove();
  let next = shown.firstChild;
  for (const child of children) {
    if (child === next) next = next.nextSibling;
    else shown.insertBefore(child, next);
  }
}

/** An element that stays keeps its old listeners, so these may depend only on its key and its name. */
function update(shown, wanted) {
  if (shown.isEqualNode(wanted)) return shown;
  if (shown instanceof Text) {
    shown.data = wanted.data;
    return shown;
  }
  for (const name of new Set([...shown.getAttributeNames(), ...wanted.getAttributeNames()])) {
    const value = wanted.getAttribute(name);
    if (name === 'open' || value === shown.getAttribute(name)) continue;
    if (value === null) shown.removeAttribute(name);
    else shown.setAttribute(name, value);
  }
  updateChildren(shown, wanted);
  return shown;
}

/** Gives each row of a table from `table` in parts.js the key at the same place in `keys`. */
export function withKeys([table], keys) {
  [...table.tBodies[0].rows].forEach((row, index) => (row.dataset.key = keys[index]));
  return table;
}
