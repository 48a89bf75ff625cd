// A result, from its headline figures down to the command that made it.
import { download } from './api.js';
import { curve, runningTotals } from './curve.js';
import { h, text } from './dom.js';
import { amount, count, counted, duration, people, percent, tenths } from './format.js';
import { badge, bar, card, heading, muted, report, table, tiles, warningList, when } from './parts.js';
import { changesCard, seedsCard } from './seeds.js';

/** `source` is the result's route, `again` links to the form that repeats it, and `note` is added to its subtitle. */
export function resultParts(screen, result, { source, again, note }) {
  const failure = report();
  const save = (event) => screen.act(event.target, failure, () => download(`${source}?format=csv`, 'seeds.csv'));
  const evaluated = !result.algorithm;
  const { rounds } = result.explanation;
  return [
    heading(
      evaluated ? 'Evaluation' : [text(result.campaign), result.command.dryRun && [' ', badge('dry run', 'warning')]],
      [evaluated ? 'Given seeds, evaluated ' : `Chosen by ${result.algorithm.toUpperCase()} `, when(result.createdAt), note && [' · ', note]],
      h('button', { onclick: save }, 'Download CSV'),
      h('a', { class: 'button primary writes', href: again }, evaluated ? 'Edit the list' : 'Recompute'),
    ),
    failure,
    warningList(result.warnings),
    figures(result),
    h('p', { class: 'muted' }, meaning(result)),
    h('div', { class: 'columns' },
      card('Reach curve', 'What the first seeds reach by themselves. Where it flattens, more seeds add little.',
        curve('Seeds', runningTotals([0, ...result.seeds.map((seed) => seed.gain)]))),
      layersCard(result)),
    rounds?.length > 0 && card('Round by round', 'People active after each round of diffusion.', curve('Rounds', runningTotals(rounds))),
    seedsCard(result),
    !evaluated && changesCard(result.changes),
    details(result),
  ];
}

/** Says how far the reach can be trusted. A result of release 1.0.0 does not say where its strengths came from. */
function meaning({ layers }) {
  const assumed = layers.filter((layer) => layer.strengths === 'assumed').length;
  const where = assumed < layers.length ? `in ${count(assumed)} of ${counted(layers.length, 'layer')} ` : '';
  return [
    assumed > 0 && `The strengths ${where}are assumed, so reach ranks lists of seeds and is no forecast. `,
    'The interval covers sampling alone, and not any error in the strengths.',
  ];
}

function figures({ reach, seeds, explanation, guarantee, snapshot, command }) {
  const { cost, crossing, mostFollowed } = explanation;
  const lead = reach.expected - mostFollowed;
  return tiles(
    [command.audience ? 'Reach in the audience' : 'Expected reach', people(reach.expected),
      `${people(reach.low)} to ${people(reach.high)}, ${percent(reach.confidence)} confidence${reach.basis === 'layers' ? ', inside layers' : ''}`],
    ['Seeds', count(seeds.length),
      cost == null ? `of ${counted(snapshot.people, 'person', 'people')}` : `cost ${amount(cost)} of ${amount(command.maxCost)}`],
    mostFollowed > 0 && ['Against most followed', `${lead < 0 ? '−' : '+'}${percent(Math.abs(lead), mostFollowed)}`,
      `the most followed reach ${people(mostFollowed)}`],
    snapshot.overlapping > 0 && ['Across layers', percent(crossing, reach.expected), `${people(crossing)} reached only by crossing`],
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

function details({ id, estimator, snapshot, timings, command, table: allocation, version }) {
  const facts = [
    ['Job', text(id)],
    ['Graph', `${counted(snapshot.people, 'person', 'people')}, ${count(snapshot.overlapping)} overlapping, ${counted(snapshot.edges, 'edge')}`],
    ['Fingerprint', snapshot.fingerprint],
    ['Estimator', estimator],
    allocation?.worstCaseRatio != null && ['Worst case of KSN', `${tenths(100 * allocation.worstCaseRatio)}% of the best reach`],
    ['Time', `snapshot ${duration(timings.snapshotMs)}, solving ${duration(timings.solveMs)}`],
    ['Version', version],
    ['Command', h('pre', null, JSON.stringify(command, null, 2))],
  ];
  return h('details', { class: 'card' }, h('summary', null, 'How it was computed'),
    h('dl', { class: 'facts' }, facts.filter(Boolean).map(([name, value]) => [h('dt', null, name), h('dd', null, value)])));
}
