// Numbers and times as the console writes them.
const WHOLE = new Intl.NumberFormat('en', { maximumFractionDigits: 0 });
const TENTHS = new Intl.NumberFormat('en', { minimumFractionDigits: 1, maximumFractionDigits: 1 });
const RELATIVE = new Intl.RelativeTimeFormat('en');
const UNITS = [['day', 86_400], ['hour', 3600], ['minute', 60], ['second', 1]];

export const count = (n) => WHOLE.format(n);
export const tenths = (n) => TENTHS.format(n);
export const amount = (n) => n.toLocaleString('en');
export const counted = (n, one, many = `${one}s`) => `${count(n)} ${n === 1 ? one : many}`;

/** An expected number of people. */
export const people = (n) => (n < 100 ? tenths(n) : count(n));

export function percent(part, whole = 1) {
  const share = whole > 0 ? (100 * part) / whole : 0;
  return `${share > 0 && share < 10 ? tenths(share) : count(share)}%`;
}

export function duration(ms) {
  if (ms < 1000) return `${count(ms)} ms`;
  return ms < 120_000 ? `${tenths(ms / 1000)} s` : `${tenths(ms / 60_000)} min`;
}

const LENGTHS = { s: 'second', m: 'minute', h: 'hour', d: 'day', w: 'week' };

/** Writes out a length of time such as 15m. One with several units is left as it is. */
export function lengthInWords(length) {
  const [, number, unit] = /^(\d+)([smhdw])$/.exec(length) ?? [];
  return unit ? counted(Number(number), LENGTHS[unit]) : length;
}

export const dateAndTime = (time) => new Date(time).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });

export function age(time) {
  const seconds = (Date.parse(time) - Date.now()) / 1000;
  if (Math.abs(seconds) < 10) return 'just now';
  const [unit, size] = UNITS.find(([, size]) => Math.abs(seconds) >= size);
  return RELATIVE.format(Math.trunc(seconds / size), unit);
}

/** One of the service's messages as a sentence. A field's name, such as seedCount, keeps its case. */
export function sentence(message) {
  return message.replace(/^[a-z](?=[a-z]*\b)/, (first) => first.toUpperCase()).replace(/[^.?!]$/, '$&.');
}
