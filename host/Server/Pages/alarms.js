import { app, banner, button, confirmThen, field, get, h, may, panel, post, priorityBadge, stamp, stationLink, t, table, when } from './kit.js';

const mostShown = 200;

// A row that has been acted on moves or goes, and another takes its place under the finger.
const pauseMs = 1000;
const states = {
  normal: t('Normal', 'Normale'),
  unacknowledged: t('Unacknowledged', 'Non acquittée'),
  acknowledged: t('Acknowledged', 'Acquittée'),
  returned_unacknowledged: t('Cleared, unacknowledged', 'Disparue, non acquittée'),
  shelved: t('Shelved', 'Mise de côté'),
  suppressed: t('Suppressed by design', 'Masquée par conception'),
  out_of_service: t('Out of service', 'Hors service'),
};

const act = ({ station, name }, action, more) => post('alarms', { station, name, action, ...more });
const source = name => (name ? stationLink(name) : t('Host', 'Serveur'));
const isHidden = alarm => ['shelved', 'suppressed', 'out_of_service'].includes(alarm.state);
const isWaiting = alarm => alarm.state.endsWith('unacknowledged');

function hide(alarm, label, action, disabled, ...fields) {
  const note = field(t('Reason', 'Motif'), h('input', { name: 'note', maxlength: 150 }));
  const warning = h('p', t('The alarm is hidden. The station’s protection stays in force.', 'L’alarme est masquée. La protection de la station reste active.'));
  return button(label, () => confirmThen(`${label} · ${alarm.text}`, [warning, fields, note], t('Confirm', 'Confirmer'),
    given => act(alarm, action, { note: given.note, minutes: Number(given.minutes ?? 60) }).then(() => null)), { disabled });
}

function confirmClock() {
  return button(t('The clock is right', 'L’horloge est juste'), async () => {
    const { utc_ms: now, expected_utc_ms: expected } = await get('clock');
    confirmThen(t('Is the host’s clock right?', 'L’horloge du serveur est-elle juste ?'), [
      h('p', t(`It reads ${stamp(now)}, where ${stamp(expected)} was expected.`, `Elle indique ${stamp(now)}, au lieu de ${stamp(expected)}.`)),
      h('p', t('Once it is confirmed, what is older than its retention by this clock is erased.',
        'Une fois confirmée, ce qui dépasse sa durée de conservation selon cette horloge est effacé.'))],
    t('Confirm', 'Confirmer'), () => post('clock/confirm').then(() => null));
  });
}

function row(alarm, atOnce, paused) {
  const duration = field(t('For', 'Pendant'), h('select', { name: 'minutes' }, [1, 4, 8, 24].map(hours => h('option', { value: hours * 60 }, `${hours} h`))));
  return [
    isHidden(alarm) ? null : priorityBadge(alarm.priority, isWaiting(alarm) ? 'unacknowledged' : ''),
    when(alarm.raised_utc_ms),
    source(alarm.station),
    [h('strong', alarm.text), ' ', alarm.first_cause && h('span.badge.on', t('first cause', 'cause première')),
      alarm.test && [' ', h('span.badge', t('commissioning test', 'essai de mise en service'))], h('div.soft', alarm.action)],
    [states[alarm.state], alarm.shelved_until_utc_ms && h('div.soft', t('until ', 'jusqu’au ') + stamp(alarm.shelved_until_utc_ms)),
      alarm.hidden_by && h('div.soft', [alarm.hidden_by, alarm.hidden_for].filter(Boolean).join(' · '))],
    may('operator') && h('span.row',
      isWaiting(alarm) && atOnce(t('Acknowledge', 'Acquitter'), [alarm], 'acknowledge'),
      alarm.state === 'shelved' && atOnce(t('Unshelve', 'Rétablir'), [alarm], 'unshelve'),
      !isHidden(alarm) && hide(alarm, t('Shelve', 'Mettre de côté'), 'shelve', paused, duration),
      may('engineer') && (alarm.state === 'out_of_service'
        ? atOnce(t('Return to service', 'Remettre en service'), [alarm], 'return_to_service')
        : hide(alarm, t('Out of service', 'Hors service'), 'remove_from_service', paused)),
      may('engineer') && alarm.name === 'ClockJumped' && alarm.active && confirmClock()),
  ];
}

export const alarms = {
  path: 'alarms',
  title: t('Alarms', 'Alarmes'),
  everyMs: 1000,
  load: ({ station }) => Promise.all([get('alarms', { station }), get('alarms/log', { station, limit: 30 }).catch(() => [])]),
  view([all, log], { state }) {
    const atOnce = (label, chosen, action) => button(label, async () => {
      state.paused = true;
      app.draw();
      state.failure = await Promise.all(chosen.map(alarm => act(alarm, action))).then(() => null, error => error.message);
      await app.refresh();
      setTimeout(() => {
        state.paused = false;
        app.refresh();
      }, pauseMs);
    }, { disabled: state.paused });
    const headings = [t('Priority', 'Priorité'), t('Raised', 'Apparue'), 'Station', t('Alarm', 'Alarme'), t('State', 'État'), ''];
    const list = (chosen, empty) => [
      table(headings, chosen.slice(0, mostShown).map(alarm => row(alarm, atOnce, state.paused)), empty),
      chosen.length > mostShown && h('p.soft', t(`And ${chosen.length - mostShown} more.`, `Et ${chosen.length - mostShown} autres.`))];
    const standing = all.filter(alarm => !isHidden(alarm));
    const waiting = standing.slice(0, mostShown).filter(isWaiting);
    return [
      state.failure && banner('medium', state.failure),
      panel(t('Standing', 'En cours'), list(standing, t('No alarm stands.', 'Aucune alarme en cours.')),
        may('operator') && waiting.length > 1 && atOnce(t(`Acknowledge these ${waiting.length}`, `Acquitter ces ${waiting.length}`), waiting, 'acknowledge')),
      all.some(isHidden) && panel(t('Hidden', 'Masquées'), list(all.filter(isHidden))),
      panel(t('Latest changes', 'Derniers changements'), table([t('Time', 'Heure'), 'Station', t('Alarm', 'Alarme'), t('State', 'État'), t('By', 'Par')],
        log.map(change => [when(change.utc_ms), source(change.station), change.text, states[change.state], change.actor]),
        t('None yet.', 'Aucun pour l’instant.'))),
    ];
  },
};
