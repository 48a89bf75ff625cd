// The card that shows a job at work.
import { path, remove } from './api.js';
import { h } from './dom.js';
import { percent, sentence } from './format.js';
import { button, report } from './parts.js';

/**
 * Returns the card, and a function that shows a job in it, or hides it if there is no unfinished one. The card is
 * updated in place, so that Cancel stays under the pointer.
 */
export function progressCard(screen, title) {
  const meter = h('progress', { max: 1, 'aria-label': 'Progress' });
  const phase = h('span', { role: 'status' });
  const share = h('b');
  const failure = report();
  let id;
  const cancel = (event) => screen.act(event.target, failure, () => remove(path`admin/jobs/${id}`));
  const element = h('section', { class: 'card' },
    h('div', { class: 'spaced' }, h('h2', null, title), button('Cancel', cancel, 'small writes')),
    failure,
    meter,
    h('p', { class: 'spaced muted' }, phase, share));
  function show(job) {
    element.hidden = !job || Boolean(job.finishedAt);
    if (element.hidden) return;
    const { state, progress } = job;
    if (job.id !== id) failure.textContent = '';
    id = job.id;
    if (progress) meter.value = progress.fraction;
    else meter.removeAttribute('value');
    share.textContent = progress ? percent(progress.fraction) : '';
    const doing = progress?.phase ?? (state === 'queued' ? 'waiting for its turn' : 'starting');
    const words = sentence(doing).replace(/\.$/, '…');
    if (phase.textContent !== words) phase.textContent = words;
  }
  element.hidden = true;
  return { element, show };
}
