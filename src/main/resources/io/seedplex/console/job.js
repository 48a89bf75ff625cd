// One job: its progress while it works, then its result or the reason why it has none.
import { get, path, remove } from './api.js';
import { h, text } from './dom.js';
import { fitParts } from './fit.js';
import { percent, sentence } from './format.js';
import { badge, card, empty, heading, report, when } from './parts.js';
import { rememberedJob } from './recompute.js';
import { resultParts } from './result.js';

export function jobView(screen, parameters) {
  const id = parameters.get('id') ?? '';
  const source = path`admin/jobs/${id}`;
  const again = path`#/recompute?job=${id}`;
  let update;
  screen.watch(
    () => get(source),
    (job) => {
      if (job.result && job.kind === 'learn') {
        screen.show(fitParts(screen, job.result));
      } else if (job.result) {
        screen.show(resultParts(screen, job.result, { source, again }));
      } else if (job.finishedAt) {
        screen.show(ended(job, rememberedJob(id) ? again : path`#/recompute?campaign=${job.campaign}`));
      } else {
        update ??= showProgress(screen, job, source);
        update(job);
      }
    },
    (job) => (job.finishedAt ? null : 400),
  );
}

/** Only a recompute is titled by its campaign, since the other kinds of job publish nothing to it. */
const title = (job) => ({ evaluate: 'Evaluation', export: 'Export', learn: 'Learning' })[job.kind] ?? text(job.campaign);
const subtitle = (job) => ['Job ', text(job.id), ' · created ', when(job.createdAt)];

/** Shows the progress, and returns a function that updates it in place, so that the Cancel button stays put. */
function showProgress(screen, job, source) {
  const meter = h('progress', { max: 1, 'aria-label': 'Progress' });
  const phase = h('span', { role: 'status' });
  const share = h('b');
  const failure = report();
  const cancel = (event) => screen.act(event.target, failure, () => remove(source));
  screen.show(
    heading(title(job), subtitle(job), h('button', { class: 'writes', onclick: cancel }, 'Cancel')),
    failure,
    card('In progress', 'The job goes on if you leave this page.', meter, h('p', { class: 'spaced' }, phase, share)),
  );
  return ({ state, progress }) => {
    if (progress) meter.value = progress.fraction;
    else meter.removeAttribute('value');
    share.textContent = progress ? percent(progress.fraction) : '';
    const words = sentence(progress?.phase ?? (state === 'queued' ? 'waiting for its turn' : 'starting')).replace(/\.$/, '…');
    if (phase.textContent !== words) phase.textContent = words;
  };
}

function ended(job, again) {
  const retry = ['recompute', 'evaluate'].includes(job.kind)
    && h('a', { class: 'button primary writes', href: again }, 'Edit and run again');
  const kept = job.kind === 'recompute' && 'The campaign keeps its last result.';
  const outcomes = {
    failed: () => [
      h('p', { class: 'notice failed', role: 'alert' }, text(sentence(job.error))),
      h('p', { class: 'muted' },
        job.fault === 'input' ? `The cause lies in the ${job.kind === 'learn' ? 'adoptions' : 'command'} or the graph. ` : 'The cause lies in the service. ',
        kept),
    ],
    cancelled: () => empty('This job was cancelled', job.error ? text(sentence(job.error)) : kept),
    done: () => empty('This job is done', 'The service holds no result for it.'),
  };
  return [heading([title(job), ' ', badge(job.state)], subtitle(job), retry), outcomes[job.state]()].flat();
}
