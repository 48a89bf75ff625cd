// The events that were refused lately, with the reasons.
import { get } from './api.js';
import { text } from './dom.js';
import { sentence } from './format.js';
import { card, empty, heading, table, when } from './parts.js';

export function deadLettersView(screen) {
  screen.watch(
    () => get('admin/dead-letters'),
    (letters) => screen.show(
      heading('Dead letters', 'Events that the service refused. Each is kept, as it came, on the dead-letters topic.'),
      card('Recently refused', null, letters.length > 0
        ? letterTable(letters.toSorted((a, b) => Date.parse(b.time) - Date.parse(a.time)))
        : empty('Nothing was refused', 'An event that cannot be read appears here with the reason.')),
    ),
  );
}

function letterTable(letters) {
  return table([
    { title: 'Reason', kind: 'lead words', cell: (letter) => text(sentence(letter.reason)) },
    { title: 'Topic', cell: (letter) => text(letter.topic) },
    { title: 'Partition', kind: 'number', cell: (letter) => letter.partition },
    { title: 'Offset', kind: 'number', cell: (letter) => letter.offset },
    { title: 'When', cell: (letter) => when(letter.time) },
  ], letters, { stack: true });
}
