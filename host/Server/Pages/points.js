// A station's emergency run, spare contacts and relays, and what it reads over Modbus.

import { duration, h, isolate, number, panel, quantity, t } from './kit.js';

const point = (on, off) => ({ name, role, active }) =>
  h('tr', h('td', isolate(name)), h('td.soft', role), h('td', h('span.badge', { class: active && 'on' }, active ? on : off)));

function reading({ device, label, value, unit, quality, age_s: ageS }) {
  const shown = value == null ? t('Not read', 'Non lu')
    : unit ? quantity(value, 1, unit)
      : value === 0 ? t('None', 'Aucun') : t(`Code ${number(value, 0)}`, `Code ${number(value, 0)}`);
  const age = quality !== 'good' && t(` (last read ${duration(ageS)} ago)`, ` (lu il y a ${duration(ageS)})`);
  return h('tr', h('td', label), h('td.soft', isolate(device)), h('td', h('span.value', shown), age && h('span.soft', age)));
}

export function pointsPanel({ emergency_left_s: leftS, contacts, relays, values }) {
  const rows = [...contacts.map(point(t('Active', 'Actif'), t('Normal', 'Au repos'))),
    ...relays.map(point(t('On', 'Excité'), t('Off', 'Au repos'))), ...values.map(reading)];
  return (leftS > 0 || rows.length > 0) && panel(t('Panel', 'Armoire'),
    leftS > 0 && h('p', t(`The emergency run has ${duration(leftS)} left.`, `La marche de secours dure encore ${duration(leftS)}.`)),
    rows.length > 0 && h('table.points', h('tbody', rows)));
}
