// The form that starts a job. It is filled from the campaign or job that the address names.
import { find, get, path, post } from './api.js';
import { commandFields, commandOf } from './command-form.js';
import { h } from './dom.js';
import { tick } from './fields.js';
import { empty, heading, link, report } from './parts.js';

/** The commands that this page has sent. A failed job has no result from which its command could be read. */
const sent = new Map();

export const rememberedJob = (id) => sent.has(id);

export function recomputeView(screen, parameters) {
  if (document.body.classList.contains('read-only')) {
    screen.show(heading('Recompute'), empty('This token may only read', 'Sign out, and give the admin token to start a job.'));
    return;
  }
  screen.watch(
    () => Promise.all([earlierCommand(parameters), get('admin/layers'), get('admin/campaigns')]),
    ([command, layers, campaigns]) => screen.show(
      heading('Recompute', 'Find the people whose seeding reaches the most, on the graph as it is now.'),
      layers.length > 0
        ? form(screen, command, layers, campaigns)
        : empty('There is no graph yet', 'The ', link('#/', 'overview'), ' says how to load one.'),
    ),
    ([, layers]) => (layers.length > 0 ? null : 3000),
  );
}

async function earlierCommand(parameters) {
  const [job, campaign] = [parameters.get('job'), parameters.get('campaign')];
  if (job) return sent.get(job) ?? (await get(path`admin/jobs/${job}`)).result?.command ?? {};
  if (!campaign) return {};
  const standing = await find(path`admin/campaigns/${campaign}`);
  return standing?.command ?? (await find(path`seeds/${campaign}`))?.command ?? { campaign };
}

function form(screen, earlier, layers, campaigns) {
  const failure = report();
  function submit(event) {
    event.preventDefault();
    const route = event.submitter.value;
    screen.act(event.submitter, failure, async () => {
      const command = commandOf(event.target);
      if (route === 'evaluate' && !command.include) throw new Error('list the people to evaluate under “Always seed”');
      const job = await post(`admin/${route}`, command);
      sent.set(job.id, command);
      location.hash = path`#/job?id=${job.id}`;
    });
  }
  // The browser cannot show its message about an invalid field inside a closed section, so the section is opened.
  const reveal = (event) => event.target.closest('details')?.setAttribute('open', '');
  const element = h('form', { onsubmit: submit },
    commandFields(earlier, layers, campaigns),
    failure,
    h('div', { class: 'actions' },
      h('button', { class: 'primary', value: 'recompute' }, 'Find seeds'),
      h('button', { value: 'evaluate' }, 'Evaluate only “Always seed”'),
      tick('dryRun', 'true', earlier.dryRun, 'Dry run: publish nothing')));
  element.addEventListener('invalid', reveal, true);
  return element;
}
