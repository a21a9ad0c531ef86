import { answerBanner, banner, button, confirmThen, field, get, h, may, panel, post, stamp, stationPath, t, table } from './kit.js';

const states = {
  checking: t('on the bench…', 'au banc…'), passed: t('passed the bench', 'a passé le banc'),
  failed: t('failed the bench', 'a échoué au banc'), found: t('as flashed', 'd’origine'),
};

const hex = hash => (hash >>> 0).toString(16).toUpperCase().padStart(8, '0');
const values = list => list?.join(' ') ?? '?';

/** Reads lines such as "npsh_margin_mm = 700". Anything else is refused, never guessed at. */
function readChanges(text) {
  return Object.fromEntries(text.split('\n').filter(line => line.trim()).map(line => {
    const [, name, numbers] = /^\s*(\w+)\s*[=:]\s*(-?\d+(?:\s+-?\d+)*)\s*$/.exec(line) ?? [];
    if (!name) throw new Error(t(`“${line}” must read: name = whole numbers`, `« ${line} » doit se lire : nom = nombres entiers`));
    return [name, numbers.split(/\s+/).map(Number)];
  }));
}

function propose(path, label, version) {
  const fields = () => [
    h('p', t('It goes to the bench first. Nothing is sent until you have reviewed the difference.',
      'Ils passent d’abord au banc. Rien n’est envoyé avant votre examen des différences.')),
    field('Note', h('input', { name: 'note', maxlength: 150 })),
    field(t('Values to override, one a line (optional)', 'Valeurs à imposer, une par ligne (facultatif)'),
      h('textarea', { name: 'changes', rows: 3, placeholder: 'min_run_ms = 300000' }))];
  return button(label, () => confirmThen(label, fields(), t('Run the bench', 'Lancer le banc'), async ({ note, changes }) => {
    await post(path, { note, from_version: version, changes: readChanges(changes) });
  }));
}

const difference = changes => table([t('Setting', 'Réglage'), t('In force', 'En vigueur'), t('Proposed', 'Proposé'), t('Why', 'Pourquoi')],
  changes.map(change => [change.name, h('span.labelled', values(change.before)), h('span.value', values(change.after)), h('span.soft', change.reason)]),
  t('The same as the settings in force.', 'Identiques aux réglages en vigueur.'));

function versionCard(version, path, hash, age) {
  const sendable = version.state === 'passed' && version.hash !== hash && !version.pending;
  const send = () => confirmThen(t(`Send version ${version.version}?`, `Envoyer la version ${version.version} ?`),
    [difference(version.changes.map(change => ({ ...change, reason: '' }))),
      h('p', t('The station applies it once its pumps are at rest.', 'La station l’applique une fois ses pompes à l’arrêt.'))],
    t('Send', 'Envoyer'), async () => answerBanner(await post(`${path}/${version.version}/send`, { replaces_hash: hash })));
  return h('div.version',
    h('div.row', h('h3', `Version ${version.version}`),
      h('span.badge', { class: version.state === 'failed' && 'medium' }, states[version.state]),
      version.in_force && h('span.badge.on', t('in force', 'en vigueur')),
      version.pending && h('span.badge.on', t('waits for the pumps to rest', 'attend l’arrêt des pompes')),
      h('span.soft.grow', [stamp(version.utc_ms), version.author, version.note,
        version.sent_by && t(`sent by ${version.sent_by}`, `envoyée par ${version.sent_by}`)].filter(Boolean).join(' · ')),
      may('engineer') && sendable && button(t('Review and send', 'Examiner et envoyer'), send, { class: 'main' }),
      may('engineer') && (version.sent_by || version.state === 'found') && version.hash !== hash && !version.pending
        && propose(path, t('Roll back to this', 'Revenir à celle-ci'), version.version)),
    h('ul', version.findings.map(finding => h('li', finding))),
    version.hash != null && !version.in_force && h('details', { open: age === 0 }, h('summary', t('Difference', 'Différences')), difference(version.changes)));
}

export const settings = {
  path: 'settings',
  title: t('Settings', 'Réglages'),
  everyMs: 2000,
  load: ({ station }) => get(`${stationPath(station)}/settings`),
  view({ hash, values: inForce, versions }, { station }) {
    const path = `${stationPath(station)}/settings`;
    return [
      banner(null, hash ? t(`Settings in force: ${hex(hash)}`, `Réglages en vigueur : ${hex(hash)}`) : t(
        'The station has reported no settings.', 'La station n’a annoncé aucun réglage.'),
        hash !== 0 && inForce.length === 0 && t('The host has no copy of them, so it can neither compare with them nor return to them.',
          'Le serveur n’en a pas de copie : il ne peut ni les comparer ni y revenir.')),
      may('engineer') && h('div.row', propose(path, t('Propose from the system file', 'Proposer d’après le fichier du système'))),
      versions.length > 0 && panel('Versions', versions.map((version, age) => versionCard(version, path, hash, age))),
      inForce.length > 0 && panel(null, h('details', h('summary', t('Every setting in force', 'Tous les réglages en vigueur')),
        table([t('Setting', 'Réglage'), t('Value', 'Valeur'), t('Why', 'Pourquoi')],
          inForce.map(line => [line.name, h('span.value', values(line.after)), h('span.soft', line.reason)])))),
    ];
  },
};
