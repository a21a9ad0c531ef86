import { chart, timesOf } from './chart.js';
import { app, button, get, h, panel, stamp, stationPath, t, url } from './kit.js';

const hour = 3600000;
const spans = [['10 min', hour / 6], ['1 h', hour], ['6 h', 6 * hour], [t('1 day', '1 jour'), 24 * hour], [t('7 days', '7 jours'), 168 * hour],
  [t('30 days', '30 jours'), 720 * hour], [t('1 year', '1 an'), 8760 * hour]];

/** Heads above datum and depths are both in metres, but would flatten each other on one axis. */
const axisOf = series => (/Head_mm$/.test(series.metric) ? series.metric.replace(/^(P\d|Main)/, '') : series.unit + /NPSH/.test(series.metric));

export const trends = {
  path: 'trends',
  title: t('Trends', 'Courbes'),
  everyMs: 3000,
  async load({ station, state }) {
    state.metrics ??= await get(`${stationPath(station)}/metrics`);
    state.chosen ??= ['Main/Head_mm', 'Main/Flow_mLps', 'Suction/Level_mm', 'Far/Level_mm'];
    state.range ??= { span: hour / 6 };
    return get(`${stationPath(station)}/trend`, { metrics: state.chosen, ...state.range, points: 800 });
  },
  view(trend, { station, state }) {
    const xs = timesOf(trend);
    const [from, to] = [trend.from_utc_ms, trend.from_utc_ms + xs.length * trend.step_ms];
    const set = change => {
      Object.assign(state, change);
      app.refresh();
    };
    const zoom = (start, end) => set({ range: { from: Math.max(0, Math.round(start)), to: Math.round(Math.max(end, start + 2000)) } });
    const shift = (before, after) => () => zoom(from + before * (to - from), to + after * (to - from));
    const toggle = metric => {
      const chosen = state.chosen.includes(metric) ? state.chosen.filter(one => one !== metric) : [...state.chosen, metric];
      if (chosen.length > 0 && chosen.length <= 12) set({ chosen });
    };
    return [
      panel(null, h('div.stack',
        h('div.row',
          spans.map(([label, span]) => button(label, () => set({ range: { span } }), { 'aria-pressed': `${state.range.span === span}` })),
          h('span.grow'),
          button(t('Earlier', 'Avant'), shift(-0.5, -0.5)), button(t('Later', 'Après'), shift(0.5, 0.5)),
          button(t('Zoom in', 'Agrandir'), shift(0.25, -0.25)), button(t('Zoom out', 'Réduire'), shift(-0.5, 0.5)),
          h('a.button', { href: url(`${stationPath(station)}/trend`, { metrics: state.chosen, from, to, points: 10000, format: 'csv' }), download: '' },
            t('Export CSV', 'Exporter en CSV'))),
        h('details', h('summary', t('Choose measurements', 'Choisir les mesures')),
          h('div.row', state.metrics.map(({ metric, label }) => button(label, () => toggle(metric), { 'aria-pressed': `${state.chosen.includes(metric)}` })))),
        h('div.soft', h('span', { id: 'range' }, `${stamp(from)} – ${stamp(to)}`),
          t('. Drag across a chart to zoom. Shading shows the least and greatest value.',
            '. Glissez sur une courbe pour l’agrandir. L’ombre montre le minimum et le maximum.')))),
      [...new Set(trend.series.map(axisOf))].map(axis => trend.series.filter(one => axisOf(one) === axis)).map((group, i) => panel(null, chart({
        id: `trend${i}`, label: group.map(one => one.label).join(', '), unit: group[0].unit, x: [from, to], time: true, height: 200, onZoom: zoom,
        series: group.map(one => ({ label: one.label, xs, ys: one.mean, low: one.min, high: one.max })),
      }))),
    ];
  },
};
