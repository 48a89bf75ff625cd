// What a manager should know about a campaign before anything else: that its runs fail, or that one is under way.
import { path } from './api.js';
import { campaignAddress } from './campaign-store.js';
import { differences } from './differences.js';
import { h, text } from './dom.js';
import { count } from './format.js';
import { link, when } from './parts.js';
import { valuesOf } from './settings.js';
import { inFormWords } from './wording.js';

/** Returns the jobs that will publish a list when they end, the oldest first. */
export function unfinishedRuns(jobs) {
  return jobs
    .filter((job) => job.kind === 'recompute' && !job.dryRun && !job.finishedAt)
    .map(({ id, campaign, state }) => ({ id, campaign, state }))
    .reverse();
}

/** Says why a campaign's runs fail. It is for a campaign that has `failures`. */
export function failureInWords({ failures, lastJob, latest }) {
  const runs = failures > 1 ? `The last ${count(failures)} runs` : 'The last run';
  return [
    h('b', null, `${runs} failed, and published nothing. `),
    lastJob.state === 'failed' && [text(inFormWords(lastJob.error)), ' '],
    latest && ['The list that was published ', when(latest.createdAt), ' still stands. '],
  ];
}

export function campaignNotices({ name, campaign, result, runs, lastJobIsRetained, draft }, tab) {
  const [run] = runs;
  const unlike = tab === 'seeds' && !run && result && campaign.command
    ? differences(valuesOf(result.command, campaign), draft.base) : [];
  return [
    // The preview is where a mended setting is tried, and it reports its own failure.
    campaign?.failures > 0 && tab !== 'preview' && h('p', { class: 'notice failed' }, failureInWords(campaign),
      lastJobIsRetained && link(path`#/job?id=${campaign.lastJob.id}`, 'See the job')),
    run && h('p', { class: 'notice running', role: 'status' },
      'A new list is being worked out, and will be published when it is ready. ',
      link(path`#/job?id=${run.id}`, 'See its progress')),
    unlike.length > 0 && h('p', { class: 'notice warning' },
      'This list was not made with the saved settings. ',
      `They differ in ${unlike.map(({ label }) => `“${label}”`).join(', ')}. `,
      h('a', { class: 'writes', href: campaignAddress(name, 'preview') }, 'Preview the saved settings')),
    campaign?.fromSettings && ['settings', 'preview'].includes(tab) && h('p', { class: 'notice warning' },
      'The service’s own configuration declares this campaign. What you save is undone when the service next starts.'),
  ];
}
