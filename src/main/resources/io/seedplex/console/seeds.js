// A result's seeds and stand-ins, each with the reasons why that person is there.
import { campaignAddress } from './campaign-store.js';
import { runningTotals } from './curve.js';
import { h, text } from './dom.js';
import { amount, count, counted, tenths } from './format.js';
import { badge, bar, button, card, empty, link, table } from './parts.js';
import { accountLine } from './selectors.js';

const OTHER_CAMPAIGNS_SHOWN = 3;

export function accounts(seed) {
  return seed.accounts.map(({ layer, id }) => h('span', { class: 'account' }, h('small', null, text(layer)), text(id)));
}

function alsoIn({ alsoIn: names = [] }) {
  const more = names.length - OTHER_CAMPAIGNS_SHOWN;
  return names.length > 0 && h('small', { class: 'also', title: names.join(', ') }, 'Also on ',
    names.slice(0, OTHER_CAMPAIGNS_SHOWN).map((name, i) => [i > 0 && ', ', link(campaignAddress(name), text(name))]),
    more > 0 && ` and ${count(more)} more`);
}

function person(seed, mark, isNew) {
  return h('div', { class: `person ${mark ?? ''}` }, accounts(seed),
    mark === 'struck' ? badge('struck', 'failed') : seed.included && badge('always seeded', 'model'),
    mark === 'taken' && badge('taken', 'done'),
    isNew && badge('new', 'done'),
    alsoIn(seed));
}

function followers({ followers: byLayer = {} }) {
  const layers = Object.entries(byLayer);
  const split = layers.map(([layer, n], i) => [i > 0 && ' · ', h('span', null, text(layer), ` ${count(n)}`)]);
  return [count(layers.reduce((sum, [, n]) => sum + n, 0)), layers.length > 1 && h('small', { class: 'split' }, split)];
}

/** Where nobody has a price, every cost is 1, which is not worth a column. */
export const hasPrices = (seeds) => seeds.some((seed) => (seed.cost ?? 1) !== 1);

/** The columns that seeds and stand-ins share. A result may lack the reasons, if it is old or very large. */
function reasons({ seeds, alternates = [] }) {
  const all = [...seeds, ...alternates];
  const most = Math.max(...all.map((seed) => seed.gain));
  return [
    all[0].followers && { title: 'Followers', kind: 'number', cell: followers },
    hasPrices(all) && { title: 'Cost', kind: 'number', cell: (seed) => amount(seed.cost) },
    all[0].alone != null && { title: 'Reach alone', kind: 'number', cell: (seed) => tenths(seed.alone) },
    { title: 'Adds', kind: 'number strong', cell: (seed) => tenths(seed.gain) },
    { title: '', kind: 'chart', cell: (seed) => bar(seed.gain, most) },
  ];
}

/** With `picks`, each seed has a button that strikes them. */
export function seedsCard(result, picks) {
  const { seeds, changes } = result;
  if (seeds.length === 0) return card('Seeds', null, empty('Nobody could be seeded', 'The warnings above say why.'));
  const added = new Set(changes.added.map((seed) => seed.rank));
  const totals = runningTotals(seeds.map((seed) => seed.gain));
  const forCost = result.command.maxCost != null && hasPrices(seeds) ? ', for what they cost' : '';
  const note = `People are ranked by what they add to those above them${forCost}. Someone whose followers are already `
    + 'reached adds less than they reach alone.';
  return card('Seeds', note, table([
    { title: '#', kind: 'number rank', cell: (seed) => seed.rank },
    { title: 'Person', kind: 'words lead', cell: (seed) => person(seed, picks?.mark(seed), added.has(seed.rank)) },
    ...reasons(result),
    { title: 'Total', kind: 'number', cell: (seed) => tenths(totals[seeds.indexOf(seed)]) },
    picks && { title: '', kind: 'action', cell: picks.strike },
  ].filter(Boolean), seeds, { first: 20, stack: 'compact' }));
}

/** With `picks`, each stand-in has a button that takes them. */
export function standInsCard(result, picks) {
  const { alternates } = result;
  if (!alternates) {
    return picks && card('Stand-ins', 'The next best people, in case a seed says no.', h('p', { class: 'more-room' },
      picks.askForStandIns
        ? button('List five stand-ins', picks.askForStandIns)
        : 'They are listed in the next preview.'));
  }
  if (alternates.length === 0) return card('Stand-ins', 'Nobody else who may be seeded would add any reach.');
  const note = 'The next best people, with what each would add to all the seeds.';
  return card('Stand-ins', [note, picks && ' Whoever you take is always seeded, within the same limits.'], table([
    { title: 'Stand-in', kind: 'words lead', cell: (standIn) => person(standIn, picks?.mark(standIn)) },
    ...reasons(result),
    picks && { title: '', kind: 'action', cell: picks.take },
  ].filter(Boolean), alternates, { first: 10, stack: 'compact' }));
}

/** Returns the seeds that were `added` and `removed` between two results. */
export function changesBetween(before, after) {
  const idsOf = (seed) => seed.accounts.map(accountLine);
  function missingFrom(others, seeds) {
    const ids = new Set(others.flatMap(idsOf));
    return seeds.filter((seed) => !idsOf(seed).some((id) => ids.has(id)));
  }
  return { added: missingFrom(before.seeds, after.seeds), removed: missingFrom(after.seeds, before.seeds), erased: 0 };
}

/** An old entry of a history may have only the numbers of its changed seeds, in `unlisted`. */
export function changesInWords({ added, removed, erased, unlisted }) {
  return `${count(unlisted?.added ?? added.length)} added, ${count(unlisted?.removed ?? removed.length)} removed`
    + (erased > 0 ? `, and ${counted(erased, 'seed')} since erased` : '');
}

export function hasChanges({ added, removed, erased, unlisted }) {
  return Boolean(unlisted) || added.length + removed.length + erased > 0;
}

export function changeTables({ added, removed }) {
  const list = (title, rank, seeds) => h('div', null, seeds.length > 0 && table([
    { title: `${title} (${count(seeds.length)})`, kind: 'words', cell: accounts },
    { title: rank, kind: 'number', cell: (seed) => seed.rank },
  ], seeds, { first: 10 }));
  return h('div', { class: 'columns even' }, list('Added', 'Rank', added), list('Removed', 'Old rank', removed));
}
