import { chart } from './chart.js';
import { get, h, panel, stamp, stationPath, t, table, tile, times, url, when } from './kit.js';

const idOf = trip => `${trip.boot_id}/${trip.sequence}`;
const causeOf = trip => (trip.test ? t('Test · ', 'Essai · ') : '') + (trip.cause?.text ?? t('Recording', 'Enregistrement'));

function viewer(trip, recording, station) {
  const xs = recording.times_s;
  const common = { x: [xs[0], Math.max(xs.at(-1), xs[0] + 1)], xUnit: 's' };
  const heads = recording.head_m.filter((head, i) => head != null && (xs[i + 1] ?? 0) >= 0);
  const predicted = recording.predicted_head_m;
  const of = (list, pick) => (list?.length ? pick(...list) : null);
  const beside = pick => predicted && t('predicted ', 'prévu ') + of(predicted, pick).toFixed(1).replace('.', t('.', ','));
  return [
    h('div.tiles',
      tile(t('Lowest head', 'Charge minimale'), of(heads, Math.min), 1, 'm', beside(Math.min)),
      tile(t('Highest head', 'Charge maximale'), of(heads, Math.max), 1, 'm', beside(Math.max))),
    panel(`${stamp(trip.utc_ms)} · ${causeOf(trip)}`,
      chart({
        ...common, id: 'head', label: t('Head in the main', 'Charge dans la conduite'), unit: t('m above datum', 'm au-dessus du zéro'), height: 300,
        series: [{ label: t('Recorded', 'Enregistré'), xs, ys: recording.head_m },
          ...(predicted
            ? [{ label: t('Predicted for a trip at full flow', 'Prévu pour un déclenchement à plein débit'), xs, ys: predicted, kind: 'dashed' }] : [])],
      }),
      chart({ ...common, id: 'flow', label: t('Flow', 'Débit'), unit: 'l/s', height: 150,
        series: [{ label: t('Pumped flow', 'Débit pompé'), xs, ys: recording.flow_m3s.map(flow => times(flow, 1000)) }] }),
      h('p', h('a.button', { href: url(`${stationPath(station)}/trips/${idOf(trip)}`, { format: 'csv' }), download: '' }, t('Export CSV', 'Exporter en CSV')))),
  ];
}

export const trips = {
  path: 'trips',
  title: t('Trips', 'Déclenchements'),
  everyMs: 5000,
  async load({ station, rest, state }) {
    const all = await get('trips', { station });
    const chosen = all.find(trip => idOf(trip) === rest.join('/')) ?? all[0];
    if (chosen && state.id !== idOf(chosen)) Object.assign(state, { recording: await get(`${stationPath(station)}/trips/${idOf(chosen)}`), id: idOf(chosen) });
    return { all, chosen, recording: state.recording };
  },
  view: ({ all, chosen, recording }, { station }) => [
    chosen && viewer(chosen, recording, station),
    panel(t('Recordings', 'Enregistrements'), table([t('Time', 'Heure'), 'Cause'],
      all.map(trip =>
        [when(trip.utc_ms), h('a', { href: `#/trips/${encodeURIComponent(station)}/${idOf(trip)}` }, causeOf(trip))]),
      t('No trip has been recorded. A recording arrives once the main has swung three times.',
        'Aucun déclenchement enregistré. Un enregistrement arrive après trois oscillations de la conduite.'))),
  ],
};
