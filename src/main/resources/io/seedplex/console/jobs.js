// The jobs that the service still holds, the newest first.
import { get, path } from './api.js';
import { text } from './dom.js';
import { duration, percent, sentence } from './format.js';
import { badge, card, empty, heading, link, muted, table, when } from './parts.js';

export function jobsView(screen) {
  screen.watch(
    () => get('admin/jobs'),
    (jobs) => screen.show(
      heading('Jobs', 'Every recompute, evaluation and run of learning is a job, whether it came from here, from Kafka or from a schedule.'),
      card('Recent jobs', null, jobs.length > 0 ? jobTable(jobs) : empty('No job yet', 'Jobs appear here as soon as they are queued.')),
    ),
    (jobs) => (jobs.every((job) => job.finishedAt) ? 3000 : 1000),
  );
}

/** Shortens a generated id (a UUID) to its first eight characters, and leaves other ids whole. */
const shortId = (id) => (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(id) ? id.slice(0, 8) : id);

function detail({ error, progress }) {
  if (error) return text(sentence(error));
  return progress && `${percent(progress.fraction)}, ${progress.phase}`;
}

function took({ startedAt, finishedAt }) {
  return startedAt && finishedAt ? duration(Date.parse(finishedAt) - Date.parse(startedAt)) : '–';
}

function jobTable(jobs) {
  return table([
    { title: 'Job', kind: 'name id', cell: (job) => link(path`#/job?id=${job.id}`, text(shortId(job.id))) },
    { title: 'Campaign', kind: 'words', cell: (job) => (job.kind === 'recompute' ? text(job.campaign) : muted(`none (${job.kind})`)) },
    { title: 'State', kind: 'words', cell: (job) => [badge(job.state), ' ', muted(detail(job))] },
    { title: 'Created', cell: (job) => when(job.createdAt) },
    { title: 'Took', kind: 'number', cell: took },
  ], jobs, { stack: true });
}
