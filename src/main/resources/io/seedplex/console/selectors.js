// A selector as lines of text, written as on the command line: LAYER:ID, tag=TAG or layer=LAYER.

export function selectorText({ accounts = [], tags = [], layers = [] } = {}) {
  const plain = ({ layer, id }) => !/[:=]|^[\s{]/.test(layer) && !/[\r\n]|\s$|^\s/.test(id);
  return [
    ...accounts.map((account) => (plain(account) ? `${account.layer}:${account.id}` : JSON.stringify(account))),
    ...tags.map((tag) => `tag=${tag}`),
    ...layers.map((layer) => `layer=${layer}`),
  ].join('\n');
}

/** Returns undefined if there are no lines. `name` is the field's label, for the error about a line that cannot be read. */
export function parseSelector(name, text) {
  const lines = text.split('\n').map((line) => line.trim()).filter(Boolean);
  const selector = { accounts: [], tags: [], layers: [] };
  for (const line of lines) {
    if (line.startsWith('tag=')) selector.tags.push(line.slice('tag='.length));
    else if (line.startsWith('layer=')) selector.layers.push(line.slice('layer='.length));
    else selector.accounts.push(account(name, line));
  }
  return lines.length > 0 ? selector : undefined;
}

/** An id that a plain line cannot hold is written as {"layer": …, "id": …}. */
function account(name, line) {
  const refusal = new Error(`${name}: write LAYER:ID, tag=TAG or layer=LAYER on each line, not “${line}”`);
  if (line.startsWith('{')) {
    try {
      return JSON.parse(line);
    } catch {
      throw refusal;
    }
  }
  const colon = line.indexOf(':');
  if (colon < 1) throw refusal;
  return { layer: line.slice(0, colon).trim(), id: line.slice(colon + 1).trim() };
}
