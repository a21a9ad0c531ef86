import { app, banner, get, h, panel, priorityBadge, quantity, stationLink, t, table, tile, times } from './kit.js';

const mostShown = 200;
const ranks = { critical: 4, high: 3, medium: 2, low: 1 };
const states = {
  unknown: '?', stopped: t('stopped', 'à l’arrêt'), starting: t('starting', 'démarre'), running: t('running', 'en marche'),
  stopping: t('stopping', 's’arrête'), faulted: t('faulted', 'en défaut'),
};

export const pumpBadge = (pump, named) =>
  h('span.badge', { class: { running: 'on', faulted: 'medium' }[pump.state] }, `${named ? `${pump.name} ` : ''}${states[pump.state]}`);

const value = (...parts) => h('span.value', quantity(...parts));

function row(station) {
  return [
    [h('strong', stationLink(station.name)), station.signing === 'unsigned' && [' ', h('span.badge', t('unsigned', 'non signée'))]],
    station.online ? h('span.row', station.pumps.map(pump => pumpBadge(pump, true))) : h('span.badge', t('offline', 'hors ligne')),
    value(times(station.flow_m3s, 1000), 1, 'l/s'),
    value(station.suction_level_m, 2, 'm'),
    value(station.far_level_m, 2, 'm'),
    value(station.npsh_margin_m, 2, 'm'),
    station.priority && [priorityBadge(station.priority), ' ', station.gravest_alarm],
  ];
}

export const fleet = {
  path: 'fleet',
  title: t('Fleet', 'Parc'),
  everyMs: 2000,
  async load({ state }) {
    if (!(Date.now() < state.adviceDue)) Object.assign(state, { advice: await get('advice'), adviceDue: Date.now() + 60000 });
    return get('stations');
  },
  view(stations, { state }) {
    const online = stations.filter(station => station.online);
    const matching = stations.filter(station => station.name.toLowerCase().includes(state.sought ?? ''))
      .sort((a, b) => (ranks[b.priority] ?? 0) - (ranks[a.priority] ?? 0) || a.online - b.online);
    const seek = event => {
      state.sought = event.target.value.toLowerCase();
      app.refresh();
    };
    return [
      h('div.tiles',
        tile(t('Stations online', 'Stations en ligne'), online.length, 0, `/ ${stations.length}`),
        tile(t('Pumps running', 'Pompes en marche'), online.flatMap(station => station.pumps).filter(pump => pump.state === 'running').length, 0, ''),
        tile(t('Flow pumped', 'Débit pompé'), 1000 * online.reduce((sum, station) => sum + (station.flow_m3s ?? 0), 0), 1, 'l/s'),
        tile(t('Stations in alarm', 'Stations en alarme'), stations.filter(station => station.alarms > 0).length, 0, '')),
      panel(null,
        stations.length > 10 && h('input', { type: 'search', oninput: seek, placeholder: t('Find a station', 'Chercher une station'),
          'aria-label': t('Find a station', 'Chercher une station') }),
        table(
          ['Station', t('Pumps', 'Pompes'), t('Flow', 'Débit'), t('Suction level', 'Niveau amont'),
            t('Far level', 'Niveau aval'), t('NPSH margin', 'Marge NPSH'), t('Alarm', 'Alarme')],
          matching.slice(0, mostShown).map(row), t('No station matches.', 'Aucune station ne correspond.'), i => !matching[i].online && 'stale'),
        matching.length > mostShown && h('p.soft', t(`The first ${mostShown} of ${matching.length}, those in alarm first.`,
          `Les ${mostShown} premières sur ${matching.length}, celles en alarme d’abord.`))),
      state.advice.slice(0, mostShown).map(({ station, advice }) => banner('low', stationLink(station, 'performance'), ...advice.map(one => one.text))),
    ];
  },
};
