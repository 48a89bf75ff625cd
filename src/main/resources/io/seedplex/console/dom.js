/**
 * Makes an element. This is the only way in which the console builds markup, and every string
 * among the children becomes a text node, so no id or message can ever be read as HTML.
 */
export function h(tag, attributes, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes ?? {})) {
    if (typeof value === 'function') element.addEventListener(name.replace(/^on/, ''), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? '' : value);
  }
  element.append(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return element;
}

/** Wraps a user's text, so that right-to-left characters in it cannot reorder the text around it. */
export const text = (value) => h('bdi', null, value);

/** An empty place in a view, which `redraw` fills. It takes no part in the layout. */
export const slot = () => h('div', { class: 'slot' });

/** A control is recognized after a redraw by its `data-key`, or else by its address, name or label. */
const identity = (element) =>
  element.dataset.key ?? element.getAttribute('href') ?? element.getAttribute('name') ?? element.textContent;

/** Replaces an element's content, and leaves the focus, the open sections and the full tables as they were. */
export function redraw(parent, ...children) {
  const all = (selector) => [...parent.querySelectorAll(selector)];
  const focused = parent.contains(document.activeElement) && document.activeElement;
  const opened = all('details[open] > summary').map(identity);
  const inFull = all('table.full').map(identity);
  parent.replaceChildren(...children.flat(Infinity).filter(Boolean));
  for (const summary of all('summary')) summary.parentElement.open ||= opened.includes(identity(summary));
  for (const more of all('button.more')) if (inFull.includes(identity(more))) more.click();
  if (focused && focused !== parent) {
    const twinOf = (old) => old && all(old.tagName).find((each) => identity(each) === identity(old));
    const place = focused.isConnected ? focused : twinOf(focused) ?? twinOf(focused.closest('table'));
    (place ?? parent.closest('main'))?.focus({ preventScroll: true });
    if (place !== focused && place?.selectionEnd != null) place.selectionStart = place.value.length;
  }
}
