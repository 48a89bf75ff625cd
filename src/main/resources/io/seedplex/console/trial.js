// A job that publishes nothing, such as a preview. The draft remembers it, so that a reload finds the same job.
import { find, path, post, remove } from './api.js';

/** How often a view asks. A trial that has ended answers without a request. */
export const TRIAL_POLL_MS = 300;

const DATA_CHANGES = 'seedplex.dataChanges';
const dataChanges = () => Number(sessionStorage.getItem(DATA_CHANGES));

/** Says that the user has changed the data, so that every trial is run again when it is next shown. */
export const outdateTrials = () => sessionStorage.setItem(DATA_CHANGES, dataChanges() + 1);

/** The count means nothing without the drafts, so a sign-out removes it with them. */
export const forgetDataChanges = () => sessionStorage.removeItem(DATA_CHANGES);

const keyOf = (command) => JSON.stringify([command, dataChanges()]);

export class Trial {
  #draft;
  #purpose;
  #route;
  #job;

  /** `purpose` tells the trials of one draft apart, and `route` is `recompute` or `evaluate`. */
  constructor(draft, purpose, route) {
    this.#draft = draft;
    this.#purpose = purpose;
    this.#route = route;
  }

  /** Whether the latest job is that of this command, on the data as the user last left it. */
  isOf(command) {
    return this.#draft.recall(this.#purpose)?.key === keyOf(command);
  }

  /** Makes the next poll start a new job. */
  reset() {
    this.#draft.remember(this.#purpose, undefined);
  }

  /** Returns the job for a command as it now stands, and starts one if there is none. */
  async poll(command) {
    if (this.isOf(command)) {
      const { id } = this.#draft.recall(this.#purpose);
      if (!this.#job?.finishedAt) this.#job = id && (await find(path`admin/jobs/${id}`));
      if (this.#job) return this.#job;
    } else if (this.#job && !this.#job.finishedAt) {
      // Nobody waits for that job any more. If it cannot be cancelled, it has ended or soon will.
      remove(path`admin/jobs/${this.#job.id}`).catch(() => {});
    }
    this.#job = await post(`admin/${this.#route}`, { ...command, dryRun: true }).catch(asFailedJob);
    this.#draft.remember(this.#purpose, { id: this.#job.id, key: keyOf(command) });
    return this.#job;
  }
}

/** Stands for a command that never became a job, so that it is shown like one whose job failed. */
export const failedJob = (error) => ({ state: 'failed', error, finishedAt: true });

function asFailedJob(problem) {
  if (problem.passing || problem.status === 401) throw problem;
  return failedJob(problem.message);
}
