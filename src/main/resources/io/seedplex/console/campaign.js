// A campaign's latest result, which is replaced as soon as a newer or a redacted one is published.
import { find, get, path } from './api.js';
import { h, text } from './dom.js';
import { empty, heading, schedule, when } from './parts.js';
import { resultParts } from './result.js';

export function campaignView(screen, parameters) {
  const name = parameters.get('name') ?? '';
  const source = path`seeds/${name}`;
  const again = path`#/recompute?campaign=${name}`;
  screen.watch(
    () => Promise.all([get(path`admin/campaigns/${name}`), find(source)]),
    ([campaign, result]) => {
      const note = campaign.schedule && ['Runs ', schedule(campaign), ', next ', when(campaign.nextRunAt)];
      screen.show(result ? resultParts(screen, result, { source, again, note }) : [
        heading(text(name), note, h('a', { class: 'button primary writes', href: again }, 'Recompute')),
        empty('No result yet', 'It appears here after the first run.'),
      ]);
    },
  );
}
