// The events that were refused lately, grouped by the reason.
import { get } from './api.js';
import { h, text } from './dom.js';
import { count, counted, sentence } from './format.js';
import { livePage, withKeys } from './live-list.js';
import { card, empty, heading, muted, table, when } from './parts.js';

export function deadLettersView(screen) {
  const show = livePage(screen);
  screen.watch(
    () => get('admin/dead-letters/reasons'),
    (groups) => show(
      heading('Dead letters', 'Events that the service refused. Each is kept, as it came, on the dead-letters topic.'),
      groups.length > 0
        ? card('Refused, by reason', summary(groups), h('div', { class: 'reasons' }, groups.toSorted(newestReasonFirst).map(group)))
        : empty('Nothing was refused', 'An event that cannot be read appears here with the reason.'),
    ),
  );
}

/** Unlike the order by count or by the latest letter, this one never moves a row that is being read. */
const newestReasonFirst = (a, b) => Date.parse(b.since) - Date.parse(a.since) || a.reason.localeCompare(b.reason);

function summary(groups) {
  const events = groups.reduce((sum, each) => sum + each.count, 0);
  return `${counted(events, 'event')}, for ${counted(groups.length, 'reason')}. Open a reason to see where its events came from.`;
}

function group({ reason, count: events, since, letters }) {
  const differ = letters.some((letter) => letter.reason !== letters[0].reason);
  return h('details', { 'data-key': reason },
    h('summary', { 'data-key': reason },
      h('b', { class: 'times' }, `${count(events)} ×`),
      h('span', { class: 'reason' }, text(differ ? sentence(reason).replace(/…\.$/, '…') : sentence(letters[0].reason))),
      muted(when(letters[0].time))),
    events > letters.length && h('p', { class: 'note' }, `These are the latest ${letters.length}. The first came `, when(since), '.'),
    letterTable(letters, differ));
}

function letterTable(letters, withReasons) {
  const columns = [
    { title: 'Topic', kind: 'lead', cell: (letter) => text(letter.topic) },
    { title: 'Partition', kind: 'number', cell: (letter) => letter.partition },
    { title: 'Offset', kind: 'number', cell: (letter) => letter.offset },
    { title: 'Array index', kind: 'number', cell: (letter) => letter.index ?? '–' },
    { title: 'Key', kind: 'words', cell: (letter) => (letter.key ? text(letter.key) : '–') },
    withReasons && { title: 'Reason', kind: 'words', cell: (letter) => text(sentence(letter.reason)) },
    { title: 'When', cell: (letter) => when(letter.time) },
  ];
  const keys = letters.map(({ topic, partition, offset, index }) => [topic, partition, offset, index].join());
  return withKeys(table(columns.filter(Boolean), letters, { stack: true }), keys);
}
