// Converts between a command and the fields of a form. It leaves checking the values to the service.
import { parseJson } from './api.js';
import { h, text } from './dom.js';
import { choice, field, lines, number, tick } from './fields.js';
import { card, code } from './parts.js';
import { parseSelector, selectorText } from './selectors.js';

const SELECTORS = {
  include: ['Always seed', 'People under contract. They count toward the seeds.'],
  exclude: ['Never seed', 'People who said no.'],
  candidates: ['Choose only from', 'Empty means anyone.'],
  audience: ['Audience', 'Only these count toward reach. Empty means everyone.'],
};
const NUMBERS = ['seedCount', 'maxCost', 'hops', 'epsilon'];
const CHOICES = ['algorithm', 'estimator', 'crossLayer'];
const OWN_FIELDS = ['id', 'campaign', 'stability', 'layers', 'dryRun', ...NUMBERS, ...CHOICES, ...Object.keys(SELECTORS)];
const DEFAULTS = { randomSeed: 0, layerAlgorithm: 'auto', overrides: {} };

export function commandFields(command, layers, campaigns) {
  return [budget(command, campaigns), who(command, layers), method(command, layers)];
}

function budget(command, campaigns) {
  const name = h('input', { name: 'campaign', value: command.campaign, placeholder: 'default', list: 'campaigns', autocomplete: 'off' });
  const stability = command.stability ? Number((100 * command.stability).toPrecision(12)) : null;
  return card('Campaign and budget', null, h('div', { class: 'fields four' },
    field('Campaign', name, 'The result replaces this campaign’s last one.'),
    field('Seeds', number('seedCount', command.seedCount, { min: 1, step: 1, placeholder: 10 }), 'Leave it empty to let the cost limit decide.'),
    field('Cost limit', number('maxCost', command.maxCost, { placeholder: 'none' }), 'A person without a cost counts as 1.'),
    field('Stability (%)', number('stability', stability, { max: 100, placeholder: 0 }), 'Reach to give up for keeping the previous seeds.'),
  ), h('datalist', { id: 'campaigns' }, campaigns.map((campaign) => h('option', { value: campaign.name }))));
}

function who(command, layers) {
  const layer = layers[0].layer;
  const examples = { include: `${layer}:ann`, exclude: 'tag=opted-out', candidates: 'tag=creator', audience: `layer=${layer}` };
  return card('Who', ['One on each line: ', code('LAYER:ID'), ', ', code('tag=TAG'), ' or ', code('layer=LAYER'), '.'],
    h('div', { class: 'fields two' }, Object.entries(SELECTORS).map(([name, [label, hint]]) =>
      field(label, lines(name, selectorText(command[name]), `such as ${examples[name]}`), hint))));
}

function method(command, layers) {
  const others = Object.entries(command).filter(([name, value]) =>
    !OWN_FIELDS.includes(name) && JSON.stringify(value) !== JSON.stringify(DEFAULTS[name]));
  const othersText = others.length > 0 ? JSON.stringify(Object.fromEntries(others)) : '';
  const unusual = othersText || command.layers || command.hops != null || command.epsilon
    || CHOICES.some((name) => ![undefined, 'auto', 'full'].includes(command[name]));
  return h('details', { class: 'card', open: Boolean(unusual) },
    h('summary', null, 'Layers and method'),
    h('fieldset', null, h('legend', null, 'Layers that take part'), layers.map(({ layer }) =>
      tick('layers', layer, command.layers?.includes(layer) ?? true, text(layer)))),
    h('div', { class: 'fields three' },
      field('Algorithm', choice('algorithm', command.algorithm, {
        auto: 'Automatic', isf: 'ISF: all layers at once', ksn: 'KSN: layer by layer',
        es: 'ES: even split', bsn: 'BSN: best single layer',
      })),
      field('Estimator', choice('estimator', command.estimator, { auto: 'Automatic', sketch: 'Sketch', simulation: 'Simulation' })),
      field('KSN across layers', choice('crossLayer', command.crossLayer, {
        full: 'Choose and value across', profits: 'Only value across', none: 'Stay inside each',
      })),
      field('Hops', number('hops', command.hops, { step: 1, placeholder: 'no limit' }), 'Rounds of diffusion.'),
      field('Epsilon', number('epsilon', command.epsilon, { max: 1, placeholder: 'best quality' }), 'Stop once 1 − 1/e − ε is certified.'),
      field('Other fields', lines('others', othersText, 'such as {"randomSeed": 7}'), 'Any further fields of a command, in JSON.'),
    ));
}

/** Throws an Error that names the field which cannot be read. */
export function commandOf(form) {
  const data = new FormData(form);
  const command = {};
  if (data.get('campaign').trim()) command.campaign = data.get('campaign').trim();
  for (const name of NUMBERS.filter((name) => data.get(name))) command[name] = Number(data.get(name));
  for (const name of CHOICES) command[name] = data.get(name);
  for (const [name, [label]] of Object.entries(SELECTORS)) command[name] = parseSelector(label, data.get(name));
  command.stability = Number(data.get('stability')) / 100;
  command.dryRun = data.has('dryRun');
  if (!data.has('layers')) throw new Error('tick at least one layer');
  if (form.querySelector('[name=layers]:not(:checked)')) command.layers = data.getAll('layers');
  return { ...command, ...otherFields(data.get('others')) };
}

function otherFields(json) {
  const refusal = new Error('Other fields: write a JSON object, such as {"randomSeed": 7}');
  if (!/^\s*(\{|$)/.test(json)) throw refusal;
  try {
    return parseJson(json.trim() || '{}');
  } catch {
    throw refusal;
  }
}
