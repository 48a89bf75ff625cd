// The tab that sets a manager's own list beside the recommended one of the same size and cost. It publishes nothing.
import { h, redraw, slot, text } from './dom.js';
import { markProblem } from './fields.js';
import { amount, count, counted, people, percent, sentence, tenths } from './format.js';
import { badge, card, table, tiles, warningList } from './parts.js';
import { peopleField } from './people-field.js';
import { picksOf } from './picks.js';
import { progressCard } from './progress.js';
import { costOf, interval, meaning } from './result.js';
import { accounts, hasPrices } from './seeds.js';
import { accountLine } from './selectors.js';
import { PEOPLE_SYNTAX } from './settings-form.js';
import { commandOf, selectorOf } from './settings.js';
import { TRIAL_POLL_MS, Trial, failedJob } from './trial.js';
import { inFormWords } from './wording.js';

const LABEL = 'Your list';

export function compareTab(page) {
  const { screen, name, draft, body } = page;
  const trials = [new Trial(draft, 'evaluation', 'evaluate'), new Trial(draft, 'recommendation', 'recompute')];
  const progress = progressCard(screen, 'Comparing');
  const answer = slot();
  function poll() {
    const list = draft.recall('compared');
    try {
      return list ? bothJobs(trials, { ...commandOf(draft.values), campaign: name }, list) : [];
    } catch (unreadable) {
      return [failedJob(`in the settings, ${unreadable.message}`)];
    }
  }
  redraw(body, listForm(page, trials), progress.element, answer);
  screen.watch(poll, (jobs) => {
    const last = jobs.at(-1);
    progress.show(last);
    if (!last?.finishedAt) redraw(answer);
    else redraw(answer, last.result ? comparison(picksOf(draft), jobs[0].result, last.result) : failure(last));
  }, () => TRIAL_POLL_MS);
  return () => {};
}

/** Evaluates the list, and then chooses within its size and cost. The settings' own limits apply to neither. */
async function bothJobs([evaluation, recommendation], settings, list) {
  const { seedCount, maxCost, targetReach, alternates, stability, include, ...shared } = settings;
  const own = await evaluation.poll({ ...shared, include: list });
  if (!own.result) return [own];
  const { seeds } = own.result;
  return [own, await recommendation.poll({ ...shared, seedCount: seeds.length, maxCost: costOf(seeds) })];
}

function listForm({ draft, layers }, trials) {
  const typed = () => ({ own: '', ownLayer: '', ...draft.recall('ownList') });
  const about = { name: 'own', label: LABEL, example: `${layers[0] ?? 'twitter'}:ann` };
  function edited(values) {
    draft.remember('ownList', values);
    markProblem(form.elements.own, null);
  }
  function submit(event) {
    event.preventDefault();
    try {
      const list = selectorOf(typed(), 'own');
      if (!list) throw new Error('paste the ids of the people whom you have in mind');
      trials.forEach((trial) => trial.reset());
      draft.remember('compared', list);
    } catch (unreadable) {
      markProblem(form.elements.own, sentence(unreadable.message));
    }
  }
  const form = h('form', { onsubmit: submit }, card('Compare a list of your own', PEOPLE_SYNTAX,
    h('div', { class: 'fields' }, peopleField(about, typed(), edited, layers)),
    h('p', { class: 'actions more-room' }, h('button', { class: 'primary' }, 'Compare'),
      h('span', { class: 'note' }, 'Both lists are measured on this campaign’s audience. Nothing is published.'))));
  return form;
}

function failure({ state, error }) {
  return h('p', { class: 'notice failed', role: 'alert' },
    text(state === 'failed' ? inFormWords(error, { include: LABEL }) : 'The comparison was cancelled.'));
}

function verdict(own, best) {
  if (best.low > own.high) {
    const lead = best.expected - own.expected;
    const share = own.expected > 0 ? `, or ${percent(lead, own.expected)} more` : '';
    return `The recommended list reaches ${people(lead)} more people than yours${share}.`;
  }
  return own.low > best.high
    ? 'Your list reaches more. It may have people whom the settings rule out for the recommended one.'
    : 'The two lists reach about the same, as far as these estimates can tell.';
}

function comparison(picks, own, best) {
  const priced = hasPrices([...own.seeds, ...best.seeds]);
  // The limits of the recommended list are not the campaign's, so warnings about them would mislead.
  const warnings = [...own.warnings, ...best.warnings].filter((each) => !/drops constraints|maxCost is set/.test(each));
  const costLimit = priced && ` or costs more than ${amount(costOf(own.seeds))}`;
  function side(title, result, other) {
    const { seeds, reach } = result;
    const shared = new Set(other.seeds.map((seed) => accountLine(seed.accounts[0])));
    const person = (seed) => [
      accounts(seed),
      shared.has(accountLine(seed.accounts[0])) && badge('on both', 'model'),
      picks.mark(seed) === 'struck' && badge('under “Never seed”', 'failed'),
    ];
    return card(title, null,
      tiles(
        ['Reach', people(reach.expected), interval(reach)],
        ['Seeds', count(seeds.length), priced && `cost ${amount(costOf(seeds))}`]),
      table([
        { title: 'Person', kind: 'words', cell: person },
        priced && { title: 'Cost', kind: 'number', cell: (seed) => amount(seed.cost ?? 1) },
        { title: 'Adds', kind: 'number', cell: (seed) => tenths(seed.gain) },
      ].filter(Boolean), seeds, { first: 20 }));
  }
  return [
    warningList([...new Set(warnings)].map((warning) => inFormWords(warning, { include: LABEL }))),
    h('p', { class: 'notice done', role: 'status' }, h('b', null, verdict(own.reach, best.reach)),
      ` Neither has more than ${counted(own.seeds.length, 'seed')}`, costLimit, '.'),
    h('div', { class: 'columns even sides' }, side(LABEL, own, best), side('Recommended', best, own)),
    h('p', { class: 'note' }, meaning(own.layers)),
  ];
}
