// One station, live: what is wrong, the mimic, why each pump does what it does, and the head against its band.

import { supplyTile, zoneTile } from './boosters.js';
import { chart, timesOf } from './chart.js';
import { pumpBadge } from './fleet.js';
import {
  answerBanner, banner, button, clock, confirmThen, duration, get, h, isolate, may, number, panel, post, quantity, stamp, stationPath, t,
  tile, times,
} from './kit.js';
import { mimic } from './mimic.js';
import { boreholeTile, capacityLine, floatsTile, inflowTile } from './wells.js';
import { pointsPanel } from './points.js';
import { loadSimulation, simulatedDisplay, simulatedPanel, simulationBar } from './simulation.js';
import { converted } from './units.js';

const traceMs = 180000;
const steps = {
  starting: t('Prove', 'Contrôle'), opening: t('Open', 'Ouverture'), running: t('Run', 'Marche'),
  closing: t('Close', 'Fermeture'), stopping: t('Run down', 'Arrêt'),
};
const commands = {
  start: [t('Start', 'Marche'), t('It starts only if every protection allows it, and on its shaped stroke.',
    'Le démarrage n’a lieu que si toutes les protections le permettent, selon sa loi de manœuvre.')],
  stop: [t('Stop', 'Arrêt'),
    t('It stops in order, and stays stopped until Auto or Start.', 'L’arrêt se fait en douceur, et dure jusqu’à un ordre Auto ou Marche.')],
  auto: ['Auto', t('The automatic control takes over, and may start or stop a pump.',
    'La conduite automatique reprend, et peut démarrer ou arrêter une pompe.')],
  reset: [t('Reset', 'Réarmer'), t('Latched faults whose cause has gone are cleared. A pump may then start.',
    'Les défauts dont la cause a disparu sont effacés. Une pompe peut alors démarrer.')],
  release_fire_reserve: [t('Release fire reserve', 'Libérer la réserve incendie'),
    t('The pumps may draw the water kept for fire fighting.', 'Les pompes pourront puiser dans la réserve incendie.')],
  keep_fire_reserve: [t('Keep fire reserve', 'Garder la réserve incendie'),
    t('The pumps leave the water kept for fire fighting.', 'Les pompes ne puiseront plus dans la réserve incendie.')],
};
const fireReserves = {
  kept: t('fire reserve kept', 'réserve incendie gardée'),
  released: t('fire reserve released', 'réserve incendie libérée'),
  unknown: t('fire reserve: the host cannot tell', 'réserve incendie : état inconnu'),
};

function resetBanner({ reset: { cleared, standing }, accepted, reason }) {
  const list = (title, faults, withAction) => faults.length > 0
    && [title, h('ul', faults.map(fault => h('li', fault.text, withAction && h('div.soft', fault.action))))];
  const title = standing.length === 0
    ? (cleared.length > 0 ? t('Reset', 'Réarmé') : t('There was nothing to reset', 'Il n’y avait rien à réarmer'))
    : (cleared.length > 0 ? t('Reset in part', 'Réarmé en partie') : t('Nothing has cleared', 'Rien n’a été effacé'));
  return banner(standing.length > 0 && 'medium', title,
    list(t('Cleared:', 'Effacé :'), cleared, false),
    list(accepted ? t('Not cleared yet:', 'Pas encore effacé :') : t('Not cleared:', 'Non effacé :'), standing, true),
    reason && h('span.soft', `${reason.text}.`));
}

export function commandButton({ summary }, name, pump) {
  const [label, effect] = commands[name];
  const body = { kind: name.replace('keep_', 'release_'), pump, value: name === 'release_fire_reserve' ? 1 : 0 };
  const target = pump ? `${isolate(summary.name)} · ${pump}` : isolate(summary.name);
  const send = () => post(`${stationPath(summary.name)}/commands`, body).then(answer => (answer.reset ? resetBanner : answerBanner)(answer));
  return button(label, () => confirmThen(t(`${label}: ${target}?`, `${label} : ${target} ?`), h('p', effect), t('Send', 'Envoyer'), send),
    { disabled: !summary.online, 'aria-label': pump && `${label} ${pump}` });
}

function waitLine({ until, left_s: leftS, at_most: atMost }) {
  const left = leftS != null && (atMost
    ? t(`At most ${duration(leftS)} more. `, `Encore ${duration(leftS)} au plus. `)
    : t(`About ${duration(leftS)} more. `, `Encore ${duration(leftS)} environ. `));
  return h('div.wait', left && h('span.value', left), until);
}

function headline(detail) {
  const { summary, headline: { priority, first_cause: isFirstCause, items: [first, ...rest] } } = detail;
  if (!summary.online) {
    return banner('high', t('Offline', 'Hors ligne'), summary.heard_utc_ms
      ? t(`These values are from ${stamp(summary.heard_utc_ms)}. The station runs on by itself.`,
        `Ces valeurs datent du ${stamp(summary.heard_utc_ms)}. La station continue seule.`)
      : t('It has not been heard since the host started.', 'Elle ne s’est pas manifestée depuis le démarrage du serveur.'));
  }
  const others = [...rest.map(item => item.text), ...detail.bad_sensors];
  if (first) {
    const isCause = isFirstCause && first.action;
    return banner(priority, (isCause ? t('First cause: ', 'Cause première : ') : '') + first.text, first.action, first.wait && waitLine(first.wait),
      others.length > 0 && h('span.soft', t('Also: ', 'Aussi : ') + others.join('; ')));
  }
  const active = detail.pumps.filter(pump => pump.step !== 'stopped').map(pump => `${pump.name} · ${pump.step_text}`);
  return banner(null, [t('No fault', 'Aucun défaut'), ...active].join('. ') + '.');
}

const hasPumps = layout => Boolean(layout.far_tank ?? layout.zone);

function tiles({ summary, layout, npsh_available_m: available, band_low_m: low, band_high_m: high, well, far_floats: floats }) {
  const margin = summary.npsh_margin_m;
  const head = value => number(converted(value, 1, 'm')[0]);
  const level = (tank, value) => tile(t('Level in ', 'Niveau de ') + isolate(tank.name), value, 2, 'm',
    value != null && t(`${number(100 * value / tank.depth_m, 0)} % full`, `rempli à ${number(100 * value / tank.depth_m, 0)} %`));
  const source = ({ borehole: boreholeTile, supply: supplyTile }[layout.tank.kind] ?? level)(layout.tank, summary.suction_level_m);
  return h('div.tiles', source, well && inflowTile(well), hasPumps(layout) && [
    tile(t('NPSH margin', 'Marge de NPSH'), margin, 2, 'm', t(`stops at ${quantity(layout.npsh_margin_m, 1, 'm')}; available ${quantity(available, 1, 'm')}`,
      `arrêt à ${quantity(layout.npsh_margin_m, 1, 'm')} ; disponible ${quantity(available, 1, 'm')}`),
      margin != null && margin < layout.npsh_margin_m && 'medium'),
    tile(t('Flow', 'Débit'), times(summary.flow_m3s, 1000), 1, 'l/s', quantity(times(summary.flow_m3s, 3600), 0, 'm³/h')),
    tile(t('Head in the main', 'Charge dans la conduite'), summary.main_head_m, 1, 'm',
      low != null && t(`band ${head(low)} to ${head(high)}`, `plage de ${head(low)} à ${head(high)}`),
      low != null && summary.main_head_m != null && (summary.main_head_m < low || summary.main_head_m > high) && 'medium'),
    layout.zone ? zoneTile(layout.zone, summary.main_head_m) : layout.far_tank.kind !== 'outfall' && (floats && summary.far_level_m == null
      ? floatsTile(layout.far_tank, floats) : level(layout.far_tank, summary.far_level_m))]);
}

function why(pump) {
  if (pump.obstacles.length === 0) return pump.why && h('div.soft', pump.why.text);
  return h('div.why',
    h('div.soft', pump.state === 'running' ? t('Why is this pump stopping?', 'Pourquoi cette pompe s’arrête-t-elle ?')
      : t('Why is this pump not running?', 'Pourquoi cette pompe ne tourne-t-elle pas ?')),
    h('ul', pump.obstacles.map(one => h('li', one.text, one.action && h('div.soft', one.action), one.wait && waitLine(one.wait)))));
}

function pumpCard(detail, pump) {
  return h('div.pump',
    h('div.row', h('h3', pump.name), pumpBadge(pump), h('span.soft.grow', pump.mode_text),
      may('operator') && h('span.row', ['start', 'stop', 'auto'].map(name => commandButton(detail, name, pump.name)))),
    pump.step === 'securing' && h('div', pump.step_text),
    pump.step in steps && h('ol.steps', Object.entries(steps).map(([step, label]) => h('li', { 'aria-current': step === pump.step && 'step' }, label))),
    why(pump),
    capacityLine(detail.well, detail.pumps.indexOf(pump)),
    h('div.soft', t(`${number(pump.run_s / 3600)} h run, starts: ${pump.starts}`, `${number(pump.run_s / 3600)} h de marche, démarrages : ${pump.starts}`),
      pump.speed > 0 && pump.current != null && t(`, current ${quantity(100 * pump.current, 0, '%')}`, `, intensité ${quantity(100 * pump.current, 0, '%')}`)));
}

function signingNote({ name, signing, refused_messages: refused }) {
  const state = {
    unsigned: t(`Unsigned: it obeys anyone who can publish to it. To give it a key, run “pumpctl station key ${isolate(name)}” and flash it.`,
      `Non signée : elle obéit à quiconque peut lui publier un message. Pour lui donner une clé, lancez « pumpctl station key ${isolate(name)} » et flashez-la.`),
    signed: t('Commands are signed.', 'Les commandes sont signées.'),
    former_key: t('It still has a key that was withdrawn. Flash it.', 'Elle a encore une clé retirée. Flashez-la.'),
    unknown_key: t('The host does not hold its key.', 'Le serveur n’a pas sa clé.'),
  }[signing];
  return state && h('p.soft', state,
    refused > 0 && t(` Messages refused since it booted: ${refused}.`, ` Messages refusés depuis son démarrage : ${refused}.`));
}

function stationCommands(detail) {
  const names = [...(hasPumps(detail.layout) ? ['start'] : []), 'stop', 'auto', 'reset',
    ...(detail.layout.has_fire_reserve ? ['release_fire_reserve', 'keep_fire_reserve'] : [])];
  return h('div.row',
    h('span.soft.grow', !detail.summary.online ? '' : detail.remote
      ? t('Panel at Remote', 'Armoire en mode Distant') : t('Panel at Local: commands are refused', 'Armoire en mode Local : commandes refusées'),
      detail.commissioning && t(' · commissioning mode', ' · mode mise en service'),
      detail.fire_reserve && ` · ${fireReserves[detail.fire_reserve]}`),
    may('operator') && [h('span.soft', t('Whole station', 'Toute la station')), h('span.row', names.map(name => commandButton(detail, name)))]);
}

function boardPanel(board) {
  const time = (label, valueS, limitS) => tile(label, 1000 * valueS, 0, 'ms',
    t(`at most ${quantity(1000 * limitS, 0, 'ms')}`, `${quantity(1000 * limitS, 0, 'ms')} au plus`), valueS > limitS && 'medium');
  const least = quantity(board.heap_limit_bytes / 1000, 0, 'kB');
  return panel(t('Does the controller keep time?', 'L’automate tient-il la cadence ?'),
    h('div.tiles',
      time(t('Longest scan', 'Cycle le plus long'), board.longest_scan_s, board.scan_limit_s),
      time(t('Longest gap between feeds', 'Plus long délai de réarmement'), board.longest_feed_gap_s, board.feed_gap_limit_s),
      time(t('Oldest sample', 'Mesure la plus ancienne'), board.oldest_sample_s, board.sample_limit_s),
      tile(t('Free heap', 'Mémoire libre'), times(board.free_heap_bytes, 0.001), 0, 'kB', t(`at least ${least}`, `${least} au moins`),
        board.free_heap_bytes < board.heap_limit_bytes && 'medium')),
    h('p.soft', t('The times are the worst of the present or last run of the pumps. Each scan feeds the watchdog.',
      'Les durées sont les pires de la marche en cours, ou de la dernière. Chaque cycle réarme le chien de garde.')));
}

function trace(trend) {
  const [head, low, high] = trend.series;
  const xs = timesOf(trend);
  // Until there are three minutes to show, what there is fills the chart.
  const from = Math.min(xs[Math.max(0, head.mean.findIndex(value => value != null))], xs.at(-1) - 30000);
  return chart({
    id: 'trace', label: head.label, unit: t('m above datum', 'm au-dessus du zéro'), x: [from, xs.at(-1)], time: true, height: 250,
    series: [{ label: t('Surge band', 'Plage admise'), xs, low: low.min, high: high.max, kind: 'band', pen: 1 },
      { label: head.label, xs, ys: head.mean, low: head.min, high: head.max, pen: 0 }],
  });
}

export const station = {
  path: 'station',
  title: t('Overview', 'Synoptique'),
  everyMs: 500,
  load: ({ station: name }) => Promise.all([
    get(stationPath(name)).then(async detail => [detail, await loadSimulation(detail)]),
    // The live values, and the commands, must stay usable while the database is down.
    get(`${stationPath(name)}/trend`, { metrics: 'Main/Head_mm,Station/Band Low_mm,Station/Band High_mm', span: traceMs, points: 600 }).catch(() => null),
    get('events', { station: name, limit: 8 }).catch(() => []),
  ]),
  view: ([[detail, simulation], trend, events], place) => [
    simulation && [simulationBar(simulation, place), simulatedPanel(simulation, place, false)],
    headline(detail),
    h('div.stack', { class: !detail.summary.online && 'stale' },
      tiles(detail),
      h('div.split',
        panel(null, mimic(detail), stationCommands(detail), signingNote(detail.summary)),
        detail.pumps.length > 0 && panel(t('Pumps', 'Pompes'), detail.pumps.map(pump => pumpCard(detail, pump)))),
      h('div.split', simulation && simulatedDisplay(simulation, place), detail.panel && pointsPanel(detail.panel))),
    h('div.split',
      trend && hasPumps(detail.layout) && panel(t('Head against its surge band', 'Charge et plage admise'), trace(trend)),
      panel(t('Latest events', 'Derniers événements'),
        h('ul.recent', events.map(event => h('li', h('time', { title: stamp(event.utc_ms) }, clock(new Date(event.utc_ms))), event.text))))),
    detail.board && h('div', { class: !detail.summary.online && 'stale' }, boardPanel(detail.board)),
  ],
};
