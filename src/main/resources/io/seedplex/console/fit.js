// The result of a job that learned strengths, in brief. The service renders the full report.
import { download } from './api.js';
import { h, text } from './dom.js';
import { count, counted, percent } from './format.js';
import { badge, card, heading, report, table, tiles, warningList, when } from './parts.js';

export function fitParts(screen, fit) {
  const failure = report();
  const save = (event) => screen.act(event.target, failure, () => download('admin/fit?format=html', 'report.html'));
  const { log, heldOut } = fit;
  return [
    heading('Learning', ['Fit ', text(fit.id), ' · learned ', when(fit.createdAt)],
      h('button', { onclick: save }, 'Download the current fit’s report')),
    failure,
    warningList(fit.warnings),
    tiles(
      ['Adoptions', count(log.adoptions), `of ${counted(log.items, 'item')}, by ${counted(log.people, 'person', 'people')}`],
      ['Unprompted', percent(fit.unprompted), 'of the adoptions owe nothing to an arc'],
      heldOut && ['Held-out test', count(heldOut.learned.predicted), `adoptions predicted, ${count(heldOut.observed)} observed`],
    ),
    card('Influence by layer', 'A log cannot fully tell influence from the likeness of friends.', table([
      { title: 'Layer', kind: 'words', cell: (l) => [text(l.layer), ' ', badge(l.model, 'model')] },
      { title: 'Influence', cell: (l) => l.influence },
      { title: 'Share of adoptions', kind: 'number', cell: (l) => percent(l.share) },
    ], fit.layers)),
  ];
}
