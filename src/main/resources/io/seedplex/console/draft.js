// What the user has typed and not yet saved. It is kept in the tab's session storage, so that it survives Back and
// a reload. Only the edited fields are kept, so the others follow what colleagues save in the meantime.
import { differences } from './differences.js';
import { linesOf } from './selectors.js';
import { SELECTORS } from './settings.js';

const PREFIX = 'seedplex.draft.';

/** The state of each opened draft. Views share it, so one that ends late cannot undo a newer one's edits. */
const states = new Map();

/** The drafts that the session storage had no room for. Leaving the page would lose them, so the browser asks first. */
const unstored = new Set();
addEventListener('beforeunload', (event) => unstored.size > 0 && event.preventDefault());

const storedKeys = () => Object.keys(sessionStorage).filter((key) => key.startsWith(PREFIX));

function stateOf(key) {
  if (!states.has(key)) states.set(key, JSON.parse(sessionStorage.getItem(key)) ?? { edits: {}, notes: {} });
  return states.get(key);
}

/** Returns the names of the campaigns that have unsaved changes in this tab. */
export function campaignsWithDrafts() {
  const start = `${PREFIX}campaign.`;
  return [...storedKeys(), ...unstored]
    .filter((key) => key.startsWith(start) && stateOf(key).changed)
    .map((key) => key.slice(start.length));
}

/** Drafts name people, so they must not outlast a sign-out. */
export function discardAllDrafts() {
  storedKeys().forEach((key) => sessionStorage.removeItem(key));
  states.clear();
  unstored.clear();
}

/** Applies the lines that were added and removed between `from` and `to` to the lines of `onto`. */
function mergeLines(from, to, onto) {
  const [before, after] = [new Set(linesOf(from)), new Set(linesOf(to))];
  const remaining = linesOf(onto).filter((line) => after.has(line) || !before.has(line));
  return [...new Set([...remaining, ...[...after].filter((line) => !before.has(line))])].join('\n');
}

/** Dispatches `change` after each edit. */
export class Draft extends EventTarget {
  #key;
  /** Each of its `edits` is {from, to}: the saved text on which it was made, and the text that was typed. */
  #state;
  /** The saved values, as `valuesOf` returns them. */
  base;

  /** `kind` and `name` say what is being edited, such as a campaign and its name. */
  constructor(kind, name, base) {
    super();
    this.#key = `${PREFIX}${kind}.${name}`;
    this.#state = stateOf(this.#key);
    this.rebase(base);
  }

  get values() {
    const typed = Object.entries(this.#state.edits).map(([name, { to }]) => [name, to]);
    return { ...this.base, ...Object.fromEntries(typed) };
  }

  get changes() {
    return differences(this.base, this.values);
  }

  /** Moves the edits onto newly saved values. Lists of people are merged, so that neither side's entries are lost. */
  rebase(base) {
    this.base = base;
    for (const [name, { from, to }] of Object.entries(this.#state.edits)) {
      this.#edit(name, SELECTORS.includes(name) && from !== base[name] ? mergeLines(from, to, base[name]) : to);
    }
    this.#store();
  }

  set(values) {
    for (const [name, to] of Object.entries(values)) this.#edit(name, to);
    this.#store();
    this.dispatchEvent(new Event('change'));
  }

  /** Drops the edits. If they have been saved, `base` is what is saved now. */
  discard(base = this.base) {
    this.base = base;
    this.#state.edits = {};
    this.set({});
  }

  /** Returns what was remembered beside the edits, such as the job that previews them. */
  recall(name) {
    return this.#state.notes[name];
  }

  /** Undefined forgets the note. */
  remember(name, note) {
    if (note === undefined) delete this.#state.notes[name];
    else this.#state.notes[name] = note;
    this.#store();
  }

  #edit(name, to) {
    if (to === this.base[name]) delete this.#state.edits[name];
    else this.#state.edits[name] = { from: this.base[name], to };
  }

  #store() {
    const state = this.#state;
    if (states.get(this.#key) !== state) return; // The user has signed out since.
    const edited = Object.keys(state.edits).length > 0;
    state.changed = edited && this.changes.length > 0;
    unstored.delete(this.#key);
    sessionStorage.removeItem(this.#key);
    if (!edited && Object.keys(state.notes).length === 0) return;
    try {
      sessionStorage.setItem(this.#key, JSON.stringify(state));
    } catch {
      unstored.add(this.#key);
    }
  }
}
