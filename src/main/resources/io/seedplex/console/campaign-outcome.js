// The tab that sets a campaign's predicted reach beside the adoptions that followed. Counting them is a job, so it is
// done when the tab opens and when the user asks, and not on every refresh.
import { find, get, path } from './api.js';
import { nothingPublished } from './campaign-seeds.js';
import { h, redraw, slot, text } from './dom.js';
import { field } from './fields.js';
import { count, counted, dateAndTime, people, tenths } from './format.js';
import { badge, bar, button, card, empty, muted, table, tiles, warningList } from './parts.js';
import { interval, meaning } from './result.js';
import { accounts } from './seeds.js';
import { inFormWords } from './wording.js';

/** This is less than the console waits for any answer, so that the service's own reason arrives. */
const WAIT = '50s';

export function outcomeTab(page) {
  const { screen, name, draft, body } = page;
  const answer = slot();
  const since = h('input', { type: 'datetime-local', name: 'since', value: draft.recall('since') });
  since.addEventListener('input', () => draft.remember('since', since.value || undefined));
  const form = h('form', { class: 'card inline-form', onsubmit: submit },
    field('Count from', since, 'Empty means from when the latest list was published.'),
    h('button', null, 'Count again'));
  let counting;
  let countedFor;
  function submit(event) {
    event.preventDefault();
    countAdoptions();
  }
  function countFrom(time) {
    since.value = asLocalMinute(time);
    draft.remember('since', since.value);
    countAdoptions();
  }
  function countAdoptions() {
    const request = (counting = {});
    const query = since.value ? path`&since=${new Date(since.value).toISOString()}` : '';
    const load = () => request === counting && Promise.all([
      get(path`seeds/${name}/outcome?wait=${WAIT}` + query).catch(asRefusal),
      query ? null : find(path`seeds/${name}/history`),
    ]);
    const show = ([outcome, history]) => redraw(answer, laterListNotice(history, countFrom), outcomeParts(outcome));
    redraw(answer, h('p', { class: 'loading', role: 'status' }, 'Counting the adoptions…'));
    screen.watch(load, (loaded) => request === counting && show(loaded), () => null);
  }
  return () => {
    if (page.result === countedFor) return;
    countedFor = page.result;
    redraw(body, page.result ? [answer, form] : nothingPublished(name));
    if (page.result) countAdoptions();
  };
}

/** Returns a time as the value of a `datetime-local` field. */
function asLocalMinute(time) {
  const date = new Date(time);
  return new Date(date - 60_000 * date.getTimezoneOffset()).toISOString().slice(0, 16);
}

/** Each published list starts the count again, so a schedule would otherwise seem to wipe out what has happened. */
function laterListNotice(history, countFrom) {
  if (!(history?.length > 1)) return null;
  const { createdAt } = history.at(-1);
  return h('p', { class: 'notice running' },
    'This leaves out the adoptions from before the latest list. ',
    `The earliest list in the history is from ${dateAndTime(createdAt)}. `,
    button('Count from then', () => countFrom(createdAt), 'plain'));
}

function asRefusal(problem) {
  if (problem.passing || problem.status === 401) throw problem;
  return { refusal: problem.message };
}

function outcomeParts({ refusal, item, since, predicted, observed, seeds, warnings }) {
  if (refusal) return h('p', { class: 'notice failed', role: 'alert' }, text(inFormWords(refusal)));
  const start = dateAndTime(since);
  const notes = warnings.map((warning) => inFormWords(warning.replaceAll(since, start)));
  if (observed.adoptions === 0) {
    return empty(['Nobody has adopted “', text(item), '” since ', start], text(notes[0] ?? ''));
  }
  const reached = (seed) => seed.followed + Number(seed.adopted);
  const most = Math.max(...seeds.map(reached));
  return [
    tiles(
      ['Observed reach', people(observed.reach), 'the seeds, and those who followed them'],
      ['Predicted reach', people(predicted.reach.expected), interval(predicted.reach)],
      ['Seeds who adopted', count(observed.seeds), `of ${counted(seeds.length, 'seed')}`],
      ['All adoptions', count(observed.adoptions), ['of “', text(item), '” since ', start]],
    ),
    h('p', { class: 'note' }, meaning(predicted.layers),
      ' The prediction is an average, so a single campaign often lands outside the interval.'),
    warningList(notes),
    card('By seed', 'An adoption that followed several seeds is shared among them.', table([
      { title: '#', kind: 'number rank', cell: (seed) => seed.rank },
      { title: 'Person', kind: 'words lead', cell: accounts },
      { title: 'Adopted', cell: (seed) => (seed.adopted ? badge('yes', 'done') : muted('not yet')) },
      { title: 'Predicted', kind: 'number', cell: (seed) => tenths(seed.gain) },
      { title: 'Observed', kind: 'number strong', cell: (seed) => tenths(reached(seed)) },
      { title: '', kind: 'chart', cell: (seed) => bar(reached(seed), most) },
    ], seeds, { first: 20, stack: 'compact' })),
  ];
}
