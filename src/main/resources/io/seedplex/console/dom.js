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
