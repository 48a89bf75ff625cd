// The words of the upload page, and the readers' messages in those words.
import { sentence } from './format.js';

/** The kinds of file by the service's names for them, each with the roles that its columns can have. */
export const KINDS = {
  edges: {
    title: 'Edges',
    purpose: 'Who follows or talks to whom. Each file is one network, called a layer.',
    example: 'follower,followed\nbo,ann',
    roles: { source: 'Source', target: 'Target', weight: 'Weight', time: 'Time', layer: 'Layer' },
  },
  overlaps: {
    title: 'Identity links',
    purpose: 'Which accounts are the same person. Head each column with its layer’s name.',
    example: 'twitter,mail\nann,ann@example.org',
    roles: { layer_a: 'First layer', id_a: 'First id', layer_b: 'Second layer', id_b: 'Second id' },
  },
  accounts: {
    title: 'Prices',
    purpose: 'What it costs to seed an account, and any tags for choosing an audience.',
    example: 'id,cost,tags\nann,250,vip',
    roles: { id: 'Id', cost: 'Price', tags: 'Tags', threshold: 'Threshold' },
  },
  adoptions: {
    title: 'Adoptions',
    purpose: 'Who shared or bought what, and when. Influence is learned from these.',
    example: 'id,item,time\nann,tea,2027-03-01',
    roles: { id: 'Id', item: 'Item', time: 'Time', layer: 'Layer' },
  },
};

const OPTIONS = '“Change how it is read”';

/** The readers advise flags of the command line. Each pair replaces such advice with this page's control. */
const ADVICE = [
  [/; --skip-bad-rows .*/, ''],
  [/; --id-space NAME joins .*/, '; tick “The same id is the same person”, or add a file of identity links'],
  [/give its file with --overlaps/, 'remove its file and choose it under “Identity links”'],
  [/^the layer of its ids is ambiguous.*/, 'it does not say which layer its ids belong to; choose one below'],
  [/choose with --sheet .*/, `name the sheet under ${OPTIONS}, and load one sheet at a time`],
  [/; --column .*/, `; choose the columns under ${OPTIONS}`],
  [/(give|choose with) --column .*/, `choose the columns under ${OPTIONS}`],
  [/(give|name its encoding with|name it with) --[a-z].*/, `settle it under ${OPTIONS}`],
  [/; --no-quotes .*/, `; you can have quotes read as plain text under ${OPTIONS}`],
  [/; --[a-z].*/, ''],
  [/ \(--[a-z][^)]*\)/g, ''],
];

export function inPageWords(message) {
  return sentence(ADVICE.reduce((words, [advice, control]) => words.replace(advice, control), message));
}
