import { answerText, app, button, get, h, panel, stationLink, t, table, url, when } from './kit.js';
import { inUnits } from './units.js';

const limit = 50;
const none = t('Nothing yet.', 'Rien pour l’instant.');

/** Once the reader leaves the newest page, the list is pinned to that moment, so that new rows do not shift it. */
function pager(rows, state, csv) {
  const go = skip => () => {
    state.page = skip > 0 ? { skip, before: state.page?.before ?? rows[0].utc_ms + 1 } : null;
    app.refresh();
  };
  const skip = state.page?.skip ?? 0;
  return h('div.row',
    button(t('Newer', 'Plus récents'), go(skip - limit), { disabled: skip === 0 }),
    button(t('Older', 'Plus anciens'), go(skip + limit), { disabled: rows.length < limit }),
    h('span.grow'),
    csv && h('a.button', { href: csv, download: '' }, t('Export CSV', 'Exporter en CSV')));
}

const lists = {
  events: {
    title: t('Events', 'Événements'),
    headings: [t('Event', 'Événement')],
    cells: event => [[inUnits(event.text),
      !event.dated && h('span.soft', t(' (time of arrival: the station had no clock)', ' (heure de réception : la station n’avait pas l’heure)'))]],
  },
  commands: {
    title: t('Commands', 'Commandes'),
    headings: [t('Command', 'Commande'), t('By', 'Par'), t('Answer', 'Réponse')],
    cells: command => [`${command.text} ${command.pump ?? ''}`, command.actor, answerText(command.answer)],
  },
};

export const journal = {
  path: 'journal',
  title: 'Journal',
  everyMs: 2000,
  async load({ station, state }) {
    const kind = state.kind ?? 'events';
    return { kind, rows: await get(kind, { station, limit, ...state.page }) };
  },
  view({ kind, rows }, { station, state }) {
    const choose = other => () => {
      Object.assign(state, { kind: other, page: null });
      app.refresh();
    };
    return [
      h('div.row', Object.entries(lists).map(([key, list]) => button(list.title, choose(key), { 'aria-pressed': `${key === kind}` }))),
      panel(null,
        table([t('Time', 'Heure'), 'Station', ...lists[kind].headings],
          rows.map(row => [when(row.utc_ms), stationLink(row.station), ...lists[kind].cells(row)]), none),
        pager(rows, state, kind === 'events' && url('events', { station, format: 'csv' }))),
    ];
  },
};

export const audit = {
  path: 'audit',
  title: 'Audit',
  role: 'engineer',
  everyMs: 5000,
  load: ({ state }) => get('audit', { limit, ...state.page }),
  view: (rows, { state }) => panel(null,
    table([t('Time', 'Heure'), t('Who', 'Qui'), t('From', 'Depuis'), 'Action', t('Subject', 'Objet'), t('Detail', 'Détail')],
      rows.map(row => [when(row.utc_ms), row.actor, row.address, row.action, row.subject, row.detail]), none),
    pager(rows, state, url('audit', { format: 'csv' }))),
};
