// A month of one station, or of the fleet: what was pumped, what it cost, and how far each figure was metered.

import { app, button, day, get, h, isolate, language, number, panel, quantity, stationLink, t, table, tile, url } from './kit.js';

const monthOf = date => day(date).slice(0, 7);
const firstOf = (month, later = 0) => new Date(Number(month.slice(0, 4)), Number(month.slice(5)) - 1 + later, 1);

function source(share) {
  if (share == null) return null;
  if (share >= 0.995) return t('metered', 'compté');
  return share <= 0.005 ? t('estimated', 'estimé')
    : t(`${number(100 * share, 0)} % metered, the rest estimated`, `compté à ${number(100 * share, 0)} %, le reste estimé`);
}

const withSource = (text, share) => h('span', text, share != null && h('span.soft', ` (${source(share)})`));

// On a phone, a bare number is shown after its column's heading.
const labelled = text => h('span.labelled', text);

function chooser(month, { station, state }) {
  const go = later => () => {
    state.month = monthOf(firstOf(month, later));
    app.refresh();
  };
  return h('div.row',
    h('h2.grow', firstOf(month).toLocaleDateString(language, { month: 'long', year: 'numeric' })),
    button(t('Earlier', 'Précédent'), go(-1)),
    button(t('Later', 'Suivant'), go(1), { disabled: month >= monthOf(new Date()) }),
    h('a.button', { href: url('report', { month, station, format: 'csv' }), download: '' }, t('Export CSV', 'Exporter en CSV')));
}

function tiles(all, currency) {
  const design = all.design_kwh_per_m3 != null && t('design ', 'prévu ') + number(all.design_kwh_per_m3, 3);
  const spilt = all.spills > 0 && `${quantity(all.spill_s / 60, 0, 'min')}, ${quantity(all.spilt_m3, 1, 'm³')} (${source(0)})`;
  return h('div.tiles',
    tile('Volume', all.volume_m3, 0, 'm³', source(all.volume_metered_share)),
    tile(t('Energy', 'Énergie'), all.energy_kwh, 0, 'kWh', source(all.energy_metered_share)),
    tile(t('Cost of energy', 'Coût de l’énergie'), all.cost, 2, currency, all.cost == null && t('no price is given', 'aucun prix n’est donné')),
    tile(t('Energy for each m³', 'Énergie par m³'), all.kwh_per_m3, 3, 'kWh', design),
    tile(t('Pump hours', 'Heures de marche'), all.run_s / 3600, 1, 'h', t(`starts: ${all.starts}`, `démarrages : ${all.starts}`)),
    tile(t('Alarms', 'Alarmes'), all.alarms, 0, ''),
    tile(t('Spills', 'Débordements'), all.spills, 0, '', spilt, all.spills > 0 && 'medium'));
}

const periods = (all, money) => table(
  [t('Period', 'Période'), t('Price of a kWh', 'Prix du kWh'), 'Volume', t('Energy', 'Énergie'), t('Cost', 'Coût')],
  all.periods.map(one => [one.hours, labelled(number(one.price_per_kwh, 4)), quantity(one.volume_m3, 0, 'm³'), quantity(one.energy_kwh, 0, 'kWh'), money(one.cost)]),
  t('This site has no pumps.', 'Ce site n’a pas de pompe.'));

const stations = (list, money) => table(
  ['Station', 'Volume', t('Energy', 'Énergie'), t('Cost', 'Coût'), t('kWh/m³ (design)', 'kWh/m³ (prévu)'), t('Hours', 'Heures'),
    t('Starts', 'Démarrages'), t('Alarms', 'Alarmes'), t('Spills', 'Débordements'), t('Heard', 'Liaison')],
  list.map(one => [
    stationLink(one.name, 'report'),
    withSource(quantity(one.volume_m3, 0, 'm³'), one.volume_metered_share),
    withSource(quantity(one.energy_kwh, 0, 'kWh'), one.energy_metered_share),
    money(one.cost),
    ...[`${number(one.kwh_per_m3, 3)} (${number(one.design_kwh_per_m3, 3)})`, number(one.run_s / 3600),
      `${one.starts}`, `${one.alarms}`, `${one.spills}`, quantity(100 * one.heard_share, 0, '%')].map(labelled)]),
  t('No station has pumps.', 'Aucune station n’a de pompe.'));

const notes = all => h('ul',
  h('li', t(`Volume, energy and hours cover the ${quantity(100 * all.heard_share, 0, '%')} of the month so far for which the host heard the stations.`,
    `Volume, énergie et heures couvrent les ${quantity(100 * all.heard_share, 0, '%')} du mois écoulé où le serveur était en liaison.`)),
  h('li', t('Starts, alarms and spills come from the stations’ journals, which catch up after a lost link.',
    'Démarrages, alarmes et débordements viennent des journaux des stations, rattrapés après une coupure.')),
  h('li', t('An estimated volume comes from the pumps’ curves. Estimated energy comes from the motor currents, or from the curves.',
    'Un volume estimé vient des courbes des pompes. Une énergie estimée vient de l’intensité des moteurs, ou des courbes.')),
  h('li', t('Costs are at the present tariff, without its monthly charges.', 'Les coûts sont au tarif actuel, hors primes mensuelles.')));

export const report = {
  path: 'report',
  title: t('Report', 'Bilan'),
  everyMs: 60000,
  load: ({ station, state }) => get('report', { station, month: state.month ?? monthOf(new Date()) }),
  view({ month, currency, stations: list, fleet: all }, place) {
    const unit = currency ? isolate(currency) : '';
    const money = cost => quantity(cost, 2, unit);
    return [
      chooser(month, place),
      tiles(all, unit),
      !place.station && panel('Stations', stations(list, money)),
      h('div.split',
        panel(t('By tariff period', 'Par période tarifaire'), periods(all, money)),
        panel(t('How it is counted', 'Mode de calcul'), notes(all))),
    ];
  },
};
