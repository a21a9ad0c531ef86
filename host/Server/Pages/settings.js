// A station's settings: the form, and each version with its checks, its difference and what may be done with it.

import { answerBanner, banner, button, confirmThen, field, get, h, may, panel, post, stamp, stationPath, t, table } from './kit.js';
import { settingsForm } from './settings-form.js';
import { inUnits } from './units.js';

const hex = hash => (hash >>> 0).toString(16).toUpperCase().padStart(8, '0');

function stateOf({ state, checks, bench_passed: benchPassed, by_commissioning: byCommissioning }) {
  if (state === 'checking') return t('on the bench…', 'au banc…');
  if (state === 'found') return byCommissioning ? t('from commissioning', 'de la mise en service') : t('as flashed', 'd’origine');
  if (state === 'failed') return benchPassed ? t('fails a design check', 'échoue à un contrôle') : t('failed the bench', 'a échoué au banc');
  return checks.some(check => check.waiver) ? t('passed, with a waiver', 'admise, avec dérogation') : t('passed the bench', 'a passé le banc');
}

const tick = (name, label) => h('label.tick', h('input', { type: 'checkbox', name }), label);

function propose(label, fields, path, body) {
  const details = () => [
    h('p', t('It goes to the bench first. Nothing is sent until you have reviewed the difference.',
      'Ils passent d’abord au banc. Rien n’est envoyé avant votre examen des différences.')),
    fields(), field('Note', h('input', { name: 'note', maxlength: 150 }))];
  return button(label, () => confirmThen(label, details(), t('Run the bench', 'Lancer le banc'), async given => {
    await post(path, { note: given.note, ...body(given) });
  }));
}

function deriveAgain({ values, own, as_built: asBuilt }, path) {
  const fields = () => [
    own.length > 0 && h('p', t('Engineers’ changes are kept. Tick those that are to give way to the derived value.',
      'Les modifications des ingénieurs sont gardées. Cochez celles qui doivent céder à la valeur calculée.')),
    values.filter(line => own.includes(line.name)).map(line => tick(line.name, `${line.label} · ${inUnits(line.after_text)}`)),
    asBuilt && tick('as built', t('Set aside what commissioning measured', 'Écarter les mesures de la mise en service'))];
  return propose(t('Propose from the system file', 'Proposer d’après le fichier du système'), fields, path,
    given => ({ from_file: true, forget: own.filter(name => given[name]), forget_as_built: Boolean(given['as built']) }));
}

const difference = (changes, withReasons) => table(
  [t('Setting', 'Réglage'), t('In force', 'En vigueur'), t('Proposed', 'Proposé'), withReasons ? t('Why', 'Pourquoi') : ''],
  changes.map(change => [change.label, h('span.labelled', inUnits(change.before_text) ?? t('not known', 'inconnu')),
    h('span.value', inUnits(change.after_text)), withReasons && h('span.soft', inUnits(change.reason))]),
  t('The same as the settings in force.', 'Identiques aux réglages en vigueur.'));

function checkLine(check, version, path) {
  const fails = check.verdict === 'fail' && !check.waiver;
  const waive = () => confirmThen(t(`Waive “${check.name}”?`, `Déroger à « ${check.name} » ?`),
    [version.checks.filter(one => one.name === check.name).map(one => h('p', inUnits(one.finding))),
      h('p.soft', t('Your name and your reason go on the record.', 'Votre nom et votre motif sont consignés.')),
      field(t('Why it may stand', 'Motif'), h('input', { name: 'why', maxlength: 200, required: true }))],
    t('Waive', 'Déroger'), ({ why }) => post(`${path}/waive`, { check: check.name, why }).then(() => null));
  return h('div.check',
    h('span.badge', { class: fails ? 'high' : 'medium' },
      fails ? t('fail', 'échec') : check.waiver ? t('waived', 'dérogation') : t('remark', 'remarque')),
    h('div.grow', h('strong', check.name), ' ', inUnits(check.finding), ' ', h('span.soft', check.remedy),
      check.waiver && h('div.soft', `${check.waiver.by} · ${stamp(check.waiver.utc_ms)} · ${check.waiver.why}`)),
    fails && version.bench_passed && may('engineer')
      && button(t('Waive', 'Déroger'), waive, { 'aria-label': `${t('Waive', 'Déroger à')} ${check.name}` }));
}

function actions(version, { hash, versions }, path) {
  const [number, own] = [version.version, `${path}/${version.version}`];
  if (version.pending) {
    return button(t('Withdraw', 'Retirer'), () => confirmThen(t(`Withdraw version ${number}?`, `Retirer la version ${number} ?`),
      h('p', t('The settings in force stay so.', 'Les réglages en vigueur le restent.')),
      t('Withdraw', 'Retirer'), async () => answerBanner(await post(`${own}/withdraw`))));
  }
  const waiting = versions.find(one => one.pending)?.version;
  const send = () => confirmThen(t(`Send version ${number}?`, `Envoyer la version ${number} ?`),
    [difference(version.changes, false),
      h('p', t('The station applies it once its pumps are at rest.', 'La station l’applique une fois ses pompes à l’arrêt.')),
      waiting && h('p', t(`It replaces version ${waiting}, which is waiting.`, `Elle remplace la version ${waiting}, en attente.`))],
    t('Send', 'Envoyer'), async () => answerBanner(await post(`${own}/send`, { replaces_hash: hash })));
  return version.hash !== hash && [
    version.state === 'passed' && button(t('Review and send', 'Examiner et envoyer'), send, { class: 'main' }),
    (version.sent_by && !version.withdrawn_by || version.state === 'found')
      && propose(t('Roll back to this', 'Revenir à celle-ci'), () => null, path, () => ({ from_version: number }))];
}

function versionCard(version, age, data, path) {
  const history = [stamp(version.utc_ms), version.author, version.note,
    version.sent_by && t(`sent by ${version.sent_by}`, `envoyée par ${version.sent_by}`),
    version.withdrawn_by && t(`withdrawn by ${version.withdrawn_by}`, `retirée par ${version.withdrawn_by}`)];
  return h('div.version',
    h('div.row', h('h3', `Version ${version.version}`),
      h('span.badge', { class: version.state === 'failed' && 'medium' }, stateOf(version)),
      version.in_force && h('span.badge.on', t('in force', 'en vigueur')),
      version.pending && h('span.badge.on', t('waits for the pumps to rest', 'attend l’arrêt des pompes')),
      h('span.soft.grow', history.filter(Boolean).join(' · ')),
      may('engineer') && actions(version, data, path)),
    h('div', version.checks.map(check => checkLine(check, version, `${path}/${version.version}`))),
    h('ul', version.bench_findings.map(finding => h('li', finding))),
    version.hash != null && !version.in_force && h('details', { open: age === 0, 'data-unfold': version.version },
      h('summary', t('Difference', 'Différences')), difference(version.changes, true)));
}

export const settings = {
  path: 'settings',
  title: t('Settings', 'Réglages'),
  everyMs: 2000,
  load: ({ station }) => get(`${stationPath(station)}/settings`),
  view(data, { station, state }) {
    const { hash, values: inForce, versions } = data;
    const path = `${stationPath(station)}/settings`;
    return [
      banner(null, hash ? t(`Settings in force: ${hex(hash)}`, `Réglages en vigueur : ${hex(hash)}`) : t(
        'The station has reported no settings.', 'La station n’a annoncé aucun réglage.'),
        hash !== 0 && inForce.length === 0 && t('The host has no copy of them, so it can neither change them nor return to them.',
          'Le serveur n’en a pas de copie : il ne peut ni les modifier ni y revenir.'),
        data.as_built && t('Changes are checked against the station as commissioning measured it.',
          'Les modifications sont contrôlées sur la station telle que la mise en service l’a mesurée.')),
      h('div', data.fields.length > 0 && settingsForm(data.fields, path, state)),
      h('div.row', may('engineer') && deriveAgain(data, path)),
      h('div', { id: 'versions' }, versions.length > 0 && panel('Versions', versions.map((version, age) => versionCard(version, age, data, path)))),
      inForce.length > 0 && panel(null, h('details', h('summary', t('Every setting in force', 'Tous les réglages en vigueur')),
        table([t('Setting', 'Réglage'), t('Value', 'Valeur'), t('Why', 'Pourquoi')],
          inForce.map(line => [line.label, h('span.value', inUnits(line.after_text)), h('span.soft', inUnits(line.reason))])))),
    ];
  },
};
