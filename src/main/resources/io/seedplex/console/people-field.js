// A field that names people, one on each line. Ids may be pasted bare, and the field then asks for their layer.
import { h, text } from './dom.js';
import { field, lines, textInput } from './fields.js';
import { counted } from './format.js';
import { button } from './parts.js';
import { bareIdCount, describeSelector } from './selectors.js';

/** A row of ids, copied from a spreadsheet or a message, is pasted as a column. */
function pasteAsColumn(event) {
  const pasted = event.clipboardData.getData('text').trim();
  const ids = pasted.split(/[,;\t]/).map((id) => id.trim()).filter(Boolean);
  // Two parts may be a layer and an id, or a name with a comma in it.
  if (ids.length < 3 || /[\n{]/.test(pasted)) return;
  event.preventDefault();
  const area = event.target;
  const midLine = area.selectionStart > 0 && area.value[area.selectionStart - 1] !== '\n';
  area.setRangeText(`${midLine ? '\n' : ''}${ids.join('\n')}\n`, area.selectionStart, area.selectionEnd, 'end');
  area.dispatchEvent(new Event('input', { bubbles: true }));
}

/** `values` has the field's three values, as settings.js describes them, and `set` is told of each change to them. */
export function peopleField({ name, label, hint, example }, values, set, layers) {
  const area = lines(name, values[name], `such as ${example}`);
  const suggestions = { list: `${name}-layers`, placeholder: 'choose a layer' };
  const layer = textInput(`${name}Layer`, values[`${name}Layer`], suggestions);
  const question = h('span');
  const layerRow = h('label', { class: 'inline' }, question, layer,
    h('datalist', { id: `${name}-layers` }, layers.map((each) => h('option', { value: each }))));
  function askForLayer() {
    const bare = bareIdCount(area.value);
    layerRow.hidden = bare === 0;
    question.textContent = `${counted(bare, 'id')} without a layer ${bare === 1 ? 'is' : 'are'} in`;
  }
  function edited() {
    askForLayer();
    if (!layerRow.hidden && !layer.value && layers.length === 1) layer.value = layers[0];
    set({ [name]: area.value, [layer.name]: layerRow.hidden ? '' : layer.value.trim() });
  }
  area.addEventListener('paste', pasteAsColumn);
  const whole = field(label, area, hint);
  area.after(layerRow, keptRule(name, values, set));
  whole.addEventListener('input', edited);
  askForLayer();
  return whole;
}

function keptRule(name, values, set) {
  const kept = values[`${name}Kept`];
  if (!kept) return '';
  function removeRule() {
    rule.parentElement.querySelector('textarea').focus();
    rule.remove();
    set({ [`${name}Kept`]: '' });
  }
  const rule = h('p', { class: 'rule' },
    h('span', null, 'Also ', text(describeSelector(JSON.parse(kept))), '. This rule was set elsewhere, and is kept.'),
    button('Remove rule', removeRule, 'small'));
  return rule;
}
