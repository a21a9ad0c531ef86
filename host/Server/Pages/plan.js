// The day of pumping that the host has planned for a station, beside what its far tank has done.

import { chart, timesOf } from './chart.js';
import { banner, clock, get, h, isolate, number, panel, quantity, stamp, stationPath, t, table } from './kit.js';

const hourMs = 3600000;
const ownLevels = t('The station runs on its own levels.', 'La station marche sur ses propres niveaux.');

function headline({ state, obstacle, expires_utc_ms: expires, cost, currency }) {
  const price = cost != null && `${number(cost, 2)} ${isolate(currency)}`;
  return {
    not_asked: () => banner(null, t('This station is not planned.', 'Cette station n’a pas de programme.'),
      t('Write “plan: yes” under its control in the system file.', 'Écrivez « plan: yes » sous son « control » dans le fichier du système.')),
    awaited: () => banner('low', t('There is no plan yet.', 'Il n’y a pas encore de programme.'),
      t('It needs the level of every planned tank, and settings that the host knows and that take a plan.',
        'Il faut le niveau de chaque réservoir programmé, et des réglages connus du serveur qui acceptent un programme.'), ownLevels),
    none_found: () => banner('low', t('No plan keeps every limit.', 'Aucun programme ne tient toutes les limites.'), obstacle, ownLevels),
    not_followed: () => banner('low', t('The station is not known to follow this plan.', 'Rien n’indique que la station suit ce programme.'),
      t('It may be offline, at Local, or without a clock.', 'Elle est peut-être hors ligne, en mode Local, ou sans horloge.')),
    followed: () => banner(null, t('The station follows this plan.', 'La station suit ce programme.'),
      t(`Its 24 hours should cost ${price}. It expires at ${stamp(expires)}.`, `Ses 24 heures devraient coûter ${price}. Il expire le ${stamp(expires)}.`)),
  }[state]();
}

function charts({ hours, currency }, trend) {
  const common = { x: [hours[0].utc_ms, hours.at(-1).utc_ms + hourMs], time: true };
  const xs = hours.flatMap(hour => [hour.utc_ms, hour.utc_ms + hourMs]);
  const steps = key => hours.flatMap(hour => [hour[key], hour[key]]);
  return [
    chart({ ...common, id: 'plan-level', label: t('Far level', 'Niveau d’arrivée'), unit: 'm', height: 260, series: [
      { label: t('First pump’s start to stop', 'Marche et arrêt de la 1re pompe'), xs, low: steps('start_m'), high: steps('stop_m'), kind: 'band', pen: 1 },
      { label: t('Expected', 'Prévu'), xs: hours.map(hour => hour.utc_ms), ys: hours.map(hour => hour.level_m), kind: 'dashed', pen: 2 },
      ...(trend ? [{ label: t('Measured', 'Mesuré'), xs: timesOf(trend), ys: trend.series[0].mean, pen: 0 }] : [])] }),
    chart({ ...common, id: 'plan-pumps', label: t('Pumps', 'Pompes'), unit: t('pumps', 'pompes'), height: 130, leastSpan: 1,
      series: [{ label: t('Pumps planned', 'Pompes prévues'), xs, ys: steps('pumps') }] }),
    chart({ ...common, id: 'plan-price', label: t('Price', 'Prix'), unit: `${currency}/kWh`, height: 130,
      series: [{ label: t('Price', 'Prix'), xs, ys: steps('price_per_kwh'), pen: 3 }] }),
  ];
}

// Hours in a row with the same pumps and price are one line.
function periods({ hours }) {
  const firsts = hours.filter((hour, i) => i === 0 || hour.pumps !== hours[i - 1].pumps || hour.price_per_kwh !== hours[i - 1].price_per_kwh);
  return table([t('From', 'Dès'), t('Pumps', 'Pompes'), t('Price', 'Prix'), t('Expected level', 'Niveau prévu')],
    firsts.map(hour => [h('time', clock(new Date(hour.utc_ms)).slice(0, 5)), h('span.labelled', `${hour.pumps}`),
      h('span.labelled', number(hour.price_per_kwh, 4)), quantity(hour.level_m, 2, 'm')]));
}

export const plan = {
  path: 'plan',
  title: t('Plan', 'Programme'),
  everyMs: 5000,
  async load({ station }) {
    const day = await get(`${stationPath(station)}/plan`);
    const trend = day.hours.length > 0
      && await get(`${stationPath(station)}/trend`, { metrics: 'Far/Level_mm', from: day.hours[0].utc_ms, points: 300 }).catch(() => null);
    return { day, trend };
  },
  view: ({ day, trend }) => [
    headline(day),
    day.hours.length > 0 && h('div.split', panel(t('The day', 'La journée'), charts(day, trend)), panel(t('Periods', 'Périodes'), periods(day))),
  ],
};
