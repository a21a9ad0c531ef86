import { chart } from './chart.js';
import { banner, get, h, panel, quantity, stationPath, t, table, times } from './kit.js';
import { inUnits } from './units.js';

function figures({ measured, cost_per_m3: cost }) {
  const waiting = () => h('span.soft', t('not measured', 'pas de mesure'));
  const line = (label, value, design, decimals, unit) =>
    [label, value == null ? waiting() : h('span.value', quantity(value, decimals, unit)),
      value != null && design != null && h('span.labelled', quantity(design, decimals, unit))];
  const pair = (label, measure, ...style) => line(label, measure?.measured, measure?.design, ...style);
  return table(['', t('Measured', 'Mesuré'), t('Design', 'Prévu')], [
    ...measured.pumps.map(pump => line(t(`${pump.name} head lost to wear`, `Hauteur perdue par ${pump.name}`), times(pump.head_lost_share, 100), 0, 1, '%')),
    pair(t('Loss in the main', 'Perte de charge dans la conduite'), measured.main_loss_m, 2, 'm'),
    pair(t('Loss in the suction', 'Perte de charge à l’aspiration'), measured.suction_loss_m, 2, 'm'),
    line(t('Least NPSH margin, last day', 'Marge de NPSH minimale, sur un jour'), measured.least_npsh_margin_m, null, 2, 'm'),
    pair(t('Pumped in a day, against accounted for', 'Pompé en un jour, contre bilan'), measured.balance_m3, 0, 'm³'),
    pair(t('Energy, last day', 'Énergie, sur un jour'), measured.energy_kwh_per_m3, 3, 'kWh/m³'),
    ...(cost == null ? [] : [line(t('Its cost', 'Son coût'), cost, null, 4, '/ m³')]),
    pair(t('Swing of the last trip', 'Amplitude du dernier déclenchement'), measured.trip_swing_m, 1, 'm'),
  ]);
}

function curve({ measured, curves }) {
  const lines = curves.map(({ pumps, points }, i) => ({
    label: t('Catalogue curve', 'Courbe du catalogue') + (pumps && ` · ${pumps}`), pen: 1 + i, kind: i > 0 && 'dashed',
    xs: points.map(point => 1000 * point.flow_m3s), ys: points.map(point => point.head_m),
  }));
  const running = measured.pumps.filter(pump => pump.flow_m3s != null);
  return chart({
    id: 'curve', label: t('Pump curve', 'Courbe de pompe'), unit: t('m, at rated speed', 'm, à vitesse nominale'), xUnit: 'l/s', height: 320,
    x: [0, 1.05 * Math.max(...lines.map(line => line.xs.at(-1)), ...running.map(pump => 1000 * pump.flow_m3s))],
    series: [...lines,
      ...running.map((pump, i) => ({
        label: `${pump.name} · ${quantity(1000 * pump.flow_m3s, 1, 'l/s')}, ${quantity(pump.head_m, 1, 'm')}`,
        xs: [1000 * pump.flow_m3s], ys: [pump.head_m], kind: 'dots', pen: i && i + 1,
      }))],
  });
}

export const performance = {
  path: 'performance',
  title: t('Against design', 'Écarts au projet'),
  everyMs: 3000,
  load: ({ station }) => get(`${stationPath(station)}/performance`).catch(error => (error.status === 404 ? {} : Promise.reject(error))),
  view: data => (!data.measured ? banner(null, t('This site has no pumps to measure.', 'Ce site n’a pas de pompe à mesurer.')) : [
    data.advice.length > 0
      ? data.advice.map(advice => banner('low', inUnits(advice.text)))
      : banner(null, t('No advice: nothing that could be judged departs from the design.',
        'Aucun conseil : rien de ce qui a pu être jugé ne s’écarte du projet.')),
    data.cannot_tell.length > 0 && panel(t('What the host cannot tell', 'Ce que le serveur ne peut pas dire'),
      h('ul', data.cannot_tell.map(spot => h('li', spot.text)))),
    h('div.split.even', panel(t('Each pump on its curve', 'Chaque pompe sur sa courbe'), curve(data)),
      panel(t('Measured against design', 'Mesuré et prévu'), figures(data))),
  ]),
};
