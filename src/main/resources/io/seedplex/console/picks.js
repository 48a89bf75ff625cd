// The buttons that strike a seed or take a stand-in. Both only edit the draft.
import { entriesOf } from './differences.js';
import { button } from './parts.js';
import { accountLine, linesOf, standardLine } from './selectors.js';

/** Returns the lines of one of the draft's lists without any of a person's ids, or else with one of them. */
function listing(values, name, person, listed) {
  const ids = person.accounts.map(accountLine);
  const others = linesOf(values[name]).filter((line) => !ids.includes(standardLine(line, values[`${name}Layer`])));
  return [...others, ...(listed ? ids.slice(0, 1) : [])].join('\n');
}

/** Returns what the tables of seeds need in order to edit a draft: each person's `mark`, and their button. */
export function picksOf(draft) {
  const [excluded, included] = ['exclude', 'include'].map((name) => entriesOf(draft.values, name));
  const among = (entries, person) => person.accounts.some((account) => entries.has(accountLine(account)));
  function mark(person) {
    if (among(excluded, person)) return 'struck';
    return among(included, person) && !person.included ? 'taken' : null;
  }
  function listButton(person, label, { exclude = false, include = false }) {
    const onclick = () => draft.set({
      exclude: listing(draft.values, 'exclude', person, exclude),
      include: listing(draft.values, 'include', person, include),
    });
    const id = accountLine(person.accounts[0]);
    return button(label, onclick, 'small', { 'data-key': id, 'aria-label': `${label} ${id}` });
  }
  const undo = (person) => mark(person) && listButton(person, 'Undo', { include: person.included });
  return {
    mark,
    strike: (seed) => undo(seed) || listButton(seed, 'Strike', { exclude: true }),
    take: (standIn) => undo(standIn) || listButton(standIn, 'Take', { include: true }),
    askForStandIns: !Number(draft.values.alternates) && (() => draft.set({ alternates: '5' })),
  };
}
