// A result, from its headline figures down to the command that made it.
import { download } from './api.js';
import { curve, runningTotals } from './curve.js';
import { h, redraw, slot, text } from './dom.js';
import { amount, count, counted, duration, people, percent, tenths } from './format.js';
import { badge, bar, button, card, facts, muted, table, tiles, warningList } from './parts.js';
import { changeTables, changesInWords, hasChanges, hasPrices, seedsCard, standInsCard } from './seeds.js';
import { inFormWords } from './wording.js';

/**
 * Returns a function that shows a result in `place`, with the buttons of `picks` if they are given. If it is given
 * the same result again, it redraws only the seeds, so that the charts stand still.
 */
export function resultPanel(place) {
  const lists = slot();
  let shown;
  return (result, picks) => {
    if (result !== shown) redraw(place, resultParts(result, lists));
    redraw(lists, seedsCard(result, picks), standInsCard(result, picks));
    shown = result;
  };
}

/** `source` is the result's route. Both forms keep a spreadsheet from taking the id 1-2 for a date. */
export function downloadButtons(screen, failure, source, campaign) {
  const save = (format, extension) => (event) =>
    screen.act(event.target, failure, () => download(`${source}?format=${format}`, `${campaign}.${extension}`));
  return [button('Download for Excel', save('excel', 'xlsx')), button('Download CSV', save('spreadsheet', 'csv'))];
}

function resultParts(result, lists) {
  const { seeds, changes, explanation: { rounds } } = result;
  return [
    warningList(result.warnings.map((warning) => inFormWords(warning))),
    figures(result),
    h('p', { class: 'note' }, meaning(result.layers)),
    lists,
    hasChanges(changes)
      && card('Changes', `Against the list published before: ${changesInWords(changes)}.`, changeTables(changes)),
    h('div', { class: 'columns' },
      card('Reach curve', 'What the first seeds reach by themselves. Where it flattens, more seeds add little.',
        curve('Seeds', runningTotals([0, ...seeds.map((seed) => seed.gain)]))),
      layersCard(result)),
    rounds?.length > 0
      && card('Round by round', 'People active after each round.', curve('Rounds', runningTotals(rounds))),
    details(result),
  ];
}

/** Says how far the reach can be trusted. A result of release 1.0.0 does not say where its strengths came from. */
export function meaning(layers) {
  const assumed = layers.filter((layer) => layer.strengths === 'assumed').length;
  const where = assumed < layers.length ? `in ${count(assumed)} of ${counted(layers.length, 'layer')} ` : '';
  return [
    'Reach is the number of people who take the campaign up, the seeds among them. ',
    assumed > 0 && `The strengths of influence ${where}are assumed, so reach ranks lists of seeds and is no forecast. `,
    'The interval covers sampling alone, and not any error in the strengths.',
  ];
}

export function interval({ low, high, confidence, basis }) {
  const scope = basis === 'layers' ? ', inside layers' : '';
  return `${people(low)} to ${people(high)}, ${percent(confidence)} confidence${scope}`;
}

export const costOf = (seeds) => seeds.reduce((sum, seed) => sum + (seed.cost ?? 1), 0);

function seedsNote({ seeds, explanation, snapshot, command }) {
  if (explanation.cost != null) return `cost ${amount(explanation.cost)} of ${amount(command.maxCost)}`;
  return hasPrices(seeds) ? `cost ${amount(costOf(seeds))}` : `of ${counted(snapshot.people, 'person', 'people')}`;
}

function targetFigure({ command: { targetReach }, warnings, explanation: { audience } }) {
  const isShare = typeof targetReach === 'string';
  const wanted = isShare ? (parseFloat(targetReach) * audience) / 100 : targetReach;
  const missed = warnings.some((warning) => warning.startsWith('targetReach'));
  const note = isShare ? `${targetReach} of ${count(audience)} people` : 'people';
  return [missed ? 'Target, not met' : 'Target', count(wanted), note];
}

function figures(result) {
  const { reach, seeds, explanation: { crossing, mostFollowed }, guarantee, snapshot, command } = result;
  const lead = reach.expected - mostFollowed;
  const label = command.converted ? 'Further reach' : command.audience ? 'Reach in the audience' : 'Expected reach';
  return tiles(
    [label, people(reach.expected), interval(reach)],
    ['Seeds', count(seeds.length), seedsNote(result)],
    command.targetReach && targetFigure(result),
    mostFollowed > 0 && ['Against most followed', `${lead < 0 ? '−' : '+'}${percent(Math.abs(lead), mostFollowed)}`,
      `the most followed reach ${people(mostFollowed)}`],
    snapshot.overlapping > 0
      && ['Across layers', percent(crossing, reach.expected), `${people(crossing)} reached only by crossing`],
    guarantee && ['Guarantee', `≥ ${Math.floor(100 * guarantee.ratio + 1e-9)}%`, 'of the best possible reach'],
  );
}

function layersCard({ layers, table: allocation }) {
  const most = Math.max(...layers.map((layer) => layer.reach));
  const allocated = new Map(allocation?.followed ? allocation.rows.map((row) => [row.layer, row.allocated]) : []);
  return card('Reach by layer', 'A person with several accounts counts in each of their layers.', table([
    { title: 'Layer', kind: 'words', cell: (l) => [
      text(l.layer), ' ', badge(l.model, 'model'), bar(l.reach, most),
      h('small', null, muted(`${percent(l.reach, l.accounts)} of ${counted(l.accounts, 'account')}`,
        allocated.has(l.layer) && ` · ${counted(allocated.get(l.layer), 'seed')} allocated`)),
    ] },
    { title: 'Seeds', kind: 'number', cell: (l) => count(l.seeds) },
    { title: 'Reach', kind: 'number', cell: (l) => people(l.reach) },
  ], layers, { first: 6 }));
}

function details({ id, algorithm, estimator, snapshot, timings, command, table: allocation, version }) {
  const rows = [
    ['Job', text(id)],
    ['Graph', [
      `${counted(snapshot.people, 'person', 'people')}, ${count(snapshot.overlapping)} overlapping, `,
      counted(snapshot.edges, 'edge'),
    ]],
    ['Fingerprint', snapshot.fingerprint],
    algorithm && ['Algorithm', algorithm.toUpperCase()],
    ['Estimator', estimator],
    allocation?.worstCaseRatio != null
      && ['Worst case of KSN', `${tenths(100 * allocation.worstCaseRatio)}% of the best reach`],
    ['Time', `snapshot ${duration(timings.snapshotMs)}, solving ${duration(timings.solveMs)}`],
    ['Version', version],
    ['Command', h('pre', null, JSON.stringify(command, null, 2))],
  ];
  return h('details', { class: 'card' }, h('summary', null, 'How it was computed'), facts(rows));
}
