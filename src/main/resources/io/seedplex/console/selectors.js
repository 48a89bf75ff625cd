// A selector as lines of text: LAYER:ID, a bare id, or one of tag=, layer=, item= and campaign= with a name.
// What lines cannot say, which is `all` and `not`, is carried beside them unchanged.
import { counted } from './format.js';

const GROUPS = { tag: 'tags', layer: 'layers', item: 'items', campaign: 'campaigns' };
const GROUP_LINE = /^(tag|layer|item|campaign)\s*=\s*(.*)$/;

export const linesOf = (text) => text.split('\n').map((line) => line.trim()).filter(Boolean);

/** Returns {kind, name} for a group, and {layer, id} for an account. A bare id gets the given layer. */
function readLine(line, layer) {
  const group = GROUP_LINE.exec(line);
  if (group) return { kind: group[1], name: group[2] };
  if (line.startsWith('{')) return accountInJson(line);
  // Two cells of a spreadsheet arrive with a tab between them. The colon of a web address is part of the id.
  const pair = /^([^\t]+)\t([^]*)$/.exec(line) ?? /^([^:]+):(?!\/\/)([^]*)$/.exec(line);
  return pair ? { layer: pair[1].trim(), id: pair[2].trim() } : { layer, id: line, bare: true };
}

function accountInJson(line) {
  try {
    const { layer, id } = JSON.parse(line);
    return { layer: layer ?? '', id: String(id ?? '') };
  } catch {
    return { layer: '', id: '' };
  }
}

/** An account that a plain line cannot hold is written as {"layer": …, "id": …}. */
export function accountLine({ layer, id }) {
  const line = `${layer}:${id}`;
  const back = readLine(line.trim(), '');
  return back.layer === layer && back.id === id && !/[\r\n]/.test(line) ? line : JSON.stringify({ layer, id });
}

/** Returns a line in the one spelling by which lines are compared. */
export function standardLine(line, layer) {
  const entry = readLine(line, layer);
  if (entry.kind) return `${entry.kind}=${entry.name}`;
  return entry.layer && entry.id ? accountLine(entry) : line;
}

export const bareIdCount = (text) => linesOf(text).filter((line) => readLine(line, '').bare).length;

/** Splits a selector into `lines`, and the part that is `kept` as it is, which is undefined if there is none. */
export function splitSelector(selector) {
  if (!selector) return { lines: '' };
  const groups = Object.entries(GROUPS)
    .flatMap(([kind, list]) => (selector[list] ?? []).map((name) => ({ kind, name })));
  const lines = [...(selector.accounts ?? []).map(accountLine), ...groups.map(({ kind, name }) => `${kind}=${name}`)];
  // `not` also applies to the lines, and an empty selector matches nobody where an empty field means no limit.
  const whole = selector.not || lines.length === 0 || groups.some(({ name }) => /^\s|\s$|[\r\n]/.test(name));
  if (whole) return { lines: '', kept: selector };
  return { lines: lines.join('\n'), kept: selector.all && { all: selector.all } };
}

/** Returns the selector for those whom the lines match and those whom `kept` matches, or undefined for neither. */
export function joinSelector(text, layer, kept) {
  const lines = [...new Set(linesOf(text))];
  if (lines.length === 0) return kept;
  const selector = {};
  for (const line of lines) {
    const entry = readLine(line, layer);
    if (entry.bare && !layer) throw new Error(`say which layer “${line}” is in`);
    if (entry.kind ? !entry.name : !entry.layer || !entry.id || /\t/.test(line.replace('\t', ''))) {
      throw new Error(`write one id, LAYER:ID or tag=TAG on each line, not “${line}”`);
    }
    (selector[GROUPS[entry.kind] ?? 'accounts'] ??= []).push(entry.name ?? { layer: entry.layer, id: entry.id });
  }
  // Inside `all`, a kept `not` cannot reach the lines, and still means what it meant alone.
  if (kept) selector.all = Object.keys(kept).join() === 'all' ? kept.all : [kept];
  return selector;
}

/** Says whom a selector matches, in words. */
export function describeSelector({ accounts = [], tags = [], layers = [], items = [], campaigns = [], all = [], not }) {
  const more = accounts.length > 5 ? [counted(accounts.length - 5, 'more id')] : [];
  const inner = all.map(describeSelector);
  const parts = [
    ...accounts.slice(0, 5).map(accountLine),
    ...more,
    ...tags.map((tag) => `those tagged “${tag}”`),
    ...layers.map((layer) => `those in “${layer}”`),
    ...items.map((item) => `those who adopted “${item}”`),
    ...campaigns.map((campaign) => `the seeds of “${campaign}”`),
    ...(inner.length > 1 ? [`whoever is among all of: (${inner.join(') and (')})`] : inner),
  ];
  if (!not) return parts.join(', ') || 'nobody';
  const except = Object.keys(not).length > 1 ? `(${describeSelector(not)})` : describeSelector(not);
  return `${parts.join(', ') || 'everybody'} except ${except}`;
}
