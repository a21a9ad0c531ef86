import { chart, timesOf } from './chart.js';
import { app, button, get, h, panel, stamp, stationPath, t, url } from './kit.js';

const hour = 3600000;
const spans = [['10 min', hour / 6], ['1 h', hour], ['6 h', 6 * hour], [t('1 day', '1 jour'), 24 * hour], [t('7 days', '7 jours'), 168 * hour],
  [t('30 days', '30 jours'), 720 * hour], [t('1 year', '1 an'), 8760 * hour]];

/** Heads above datum and depths are both in metres, but would flatten each other on one axis. */
const axisOf = series => (/Head_mm$/.test(series.metric) ? series.metric.replace(/^(P\d|Main)/, '') : series.unit + /NPSH/.test(series.metric));

/** The address holds the span and the measurements, so that a reload or a link shows the same. */
function fromAddress(query, offered) {
  const given = new URLSearchParams(query);
  const [span, from, to] = ['span', 'from', 'to'].map(key => Number(given.get(key)));
  const chosen = given.getAll('metric').filter(metric => offered.some(one => one.metric === metric)).slice(0, 12);
  return {
    range: from >= 0 && to > from ? { from, to } : { span: spans.some(([, one]) => one === span) ? span : hour / 6 },
    chosen: chosen.length > 0 ? chosen : ['Main/Head_mm', 'Main/Flow_mLps', 'Suction/Level_mm', 'Far/Level_mm'],
  };
}

function toAddress(station, { range, chosen }) {
  const query = new URLSearchParams([...Object.entries(range), ...chosen.map(metric => ['metric', metric])]);
  history.replaceState(null, '', `#/trends/${encodeURIComponent(station)}/${query}`);
}

export const trends = {
  path: 'trends',
  title: t('Trends', 'Courbes'),
  everyMs: 3000,
  async load({ station, rest, state }) {
    state.metrics ??= await get(`${stationPath(station)}/metrics`);
    if (!state.range) Object.assign(state, fromAddress(rest[0], state.metrics));
    return get(`${stationPath(station)}/trend`, { metrics: state.chosen, ...state.range, points: 800 });
  },
  view(trend, { station, state }) {
    const xs = timesOf(trend);
    const [from, to] = [trend.from_utc_ms, trend.from_utc_ms + xs.length * trend.step_ms];
    const set = change => {
      toAddress(station, Object.assign(state, change));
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
          t('. Tap a chart to read it, and drag across it to zoom. Shading shows the least and greatest value.',
            '. Touchez une courbe pour la lire, glissez pour l’agrandir. L’ombre montre le minimum et le maximum.')))),
      [...new Set(trend.series.map(axisOf))].map(axis => trend.series.filter(one => axisOf(one) === axis)).map((group, i) => panel(null, chart({
        id: `trend${i}`, label: group.map(one => one.label).join(', '), unit: group[0].unit, x: [from, to], time: true, height: 200, onZoom: zoom,
        series: group.map(one => ({ label: one.label, xs, ys: one.mean, low: one.min, high: one.max })),
      }))),
    ];
  },
};
