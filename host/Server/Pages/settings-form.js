// What an engineer sets, in the trade's units, each value with its limits. What is typed stays until it is in force.

import { app, banner, button, field, h, may, panel, post, readNumber, t } from './kit.js';
import { inUnits, shownUnit } from './units.js';

const keyOf = one => `${one.name} ${one.index}`;
const shown = one => String(Number((one.value / one.scale).toFixed(3))).replace('.', t('.', ','));
const sides = { at_least: (a, b) => a >= b, above: (a, b) => a > b, at_most: (a, b) => a <= b, below: (a, b) => a < b };

/** In the station's own numbers. It throws if what is typed is no number. */
function valueOf(one, typed) {
  const text = typed[keyOf(one)];
  if (text == null || text === shown(one)) return one.value;
  try {
    const value = readNumber(t(text, text.replace(',', '.'))) * one.scale;
    if (Math.abs(value) > 2e9) throw new Error(t(`${text} is far too large.`, `${text} est bien trop grand.`));
    if (one.scale === 1 && !Number.isInteger(value)) throw new Error(t('It must be a whole number.', 'Il faut un nombre entier.'));
    return Math.round(value);
  } catch (error) {
    throw new Error(`${one.label}${t(': ', ' : ')}${error.message}`);
  }
}

function tryValueOf(one, typed) {
  try {
    return valueOf(one, typed);
  } catch {
    return NaN;
  }
}

function limitLine(limit, one, fields, typed) {
  const other = fields.find(each => each.name === limit.other && each.index === one.index);
  const bound = other ? tryValueOf(other, typed) : limit.bound;
  const value = tryValueOf(one, typed);
  const text = bound === limit.bound ? limit.text : limit.text.replace(/[\d.,]+/, () => typed[keyOf(other)]);
  return h('div.soft', { class: value !== one.value && !sides[limit.side](value, bound) && 'beyond' }, text);
}

function entry(one, fields, state) {
  const changed = tryValueOf(one, state.typed) !== one.value;
  const oninput = event => {
    state.typed[keyOf(one)] = event.target.value;
    app.draw();
  };
  return h('div.setting', { class: changed && 'changed' },
    field(one.unit ? `${one.label} (${one.unit})` : one.label, h('input', {
      value: state.typed[keyOf(one)] ?? shown(one), oninput, inputmode: 'decimal', autocomplete: 'off', readonly: !may('engineer'),
    })),
    h('div.soft', changed ? t(`In force: ${shown(one)}`, `En vigueur : ${shown(one)}`) : one.own && t('Set by an engineer', 'Choisi par un ingénieur')),
    one.limits.map(limit => limitLine(limit, one, fields, state.typed)));
}

function inShownUnits(one) {
  const [unit, factor] = shownUnit(one.unit);
  return { ...one, unit, scale: one.scale / factor, limits: one.limits.map(limit => ({ ...limit, text: inUnits(limit.text) })) };
}

export function settingsForm(siFields, path, state) {
  const fields = siFields.map(inShownUnits);
  state.typed ??= {};
  const changed = fields.filter(one => tryValueOf(one, state.typed) !== one.value);
  async function onsubmit(event) {
    event.preventDefault();
    try {
      const valuesOf = name => fields.filter(one => one.name === name).map(one => valueOf(one, state.typed));
      const changes = Object.fromEntries(changed.map(({ name }) => [name, valuesOf(name)]));
      await post(path, { note: event.target.elements.note.value, changes });
      state.refusal = null;
      document.getElementById('versions').scrollIntoView();
    } catch (error) {
      state.refusal = inUnits(error.message);
    }
    app.refresh();
  }
  const discard = event => {
    const { form } = event.target;
    Object.assign(state, { typed: {}, refusal: null });
    app.draw();
    form.reset();
  };
  return panel(null, h('form', { onsubmit },
    [...new Set(fields.map(one => one.group))].map(group => h('div', h('h2', group),
      h('div.settings', fields.filter(one => one.group === group).map(one => entry(one, fields, state))))),
    h('div', state.refusal && banner('medium', state.refusal)),
    may('engineer') && [field('Note', h('input', { name: 'note', maxlength: 150 })), h('div.row',
      h('button.main', { disabled: changed.length === 0 }, t('Propose the changes', 'Proposer les modifications')),
      button(t('Discard', 'Abandonner'), discard, { disabled: changed.length === 0 }),
      h('span.soft', t('They are checked and benched first. Nothing is sent yet.', 'Elles passent d’abord les contrôles et le banc. Rien n’est encore envoyé.')))]));
}
