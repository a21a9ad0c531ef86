import { app, banner, button, confirmThen, field, get, h, may, panel, post, readNumber, stationPath, t, table, url } from './kit.js';
import { loadSimulation, simulatedPanel, simulatedTechnician, simulationBar } from './simulation.js';
import { commandButton } from './station.js';
import { inUnits } from './units.js';

const verdicts = { pass: [null, t('pass', 'conforme')], warn: ['medium', t('remark', 'remarque')], fail: ['high', t('fail', 'échec')] };

function ask(question, path, state) {
  async function answer(reply, form) {
    try {
      await post(`${path}/answer`, { question: question.id, reply, value: form?.elements.value && readNumber(form.elements.value.value) });
      form?.reset();
      state.refusal = null;
    } catch (error) {
      state.refusal = { id: question.id, message: error.message };
    }
    app.refresh();
  }
  function onsubmit(event) {
    event.preventDefault();
    answer('yes', event.target);
  }
  const near = String(question.suggested).replace('.', t('.', ','));
  const prompt = t(`Reading in ${question.unit}, near ${near}`, `Lecture en ${question.unit}, proche de ${near}`);
  return panel(t('At the station', 'À la station'), h('form', { onsubmit },
    h('h3', question.text),
    question.changes.length > 0 && table([t('Setting', 'Réglage'), t('Before', 'Avant'), t('After', 'Après')], question.changes),
    question.expected === 'number' && field(prompt, h('input', { name: 'value', inputmode: 'decimal', autocomplete: 'off', required: true })),
    state.refusal?.id === question.id && banner('medium', state.refusal.message),
    may('engineer') && h('div.row',
      h('button.main', { done: t('Done', 'Fait'), number: t('Enter', 'Valider') }[question.expected] ?? t('Yes', 'Oui')),
      !['done', 'number'].includes(question.expected) && button(t('No', 'Non'), () => answer('no')),
      button(t('Skip', 'Passer'), () => answer('skip')))));
}

function begin(path, label, restart, judgedAt) {
  const fields = () => [
    h('p', t('You must be at the panel, with its key. The pumps stop, and then run only for the tests.',
      'Vous devez être à l’armoire, avec sa clé. Les pompes s’arrêtent, puis ne tournent que pour les essais.')),
    field(t('Tolerance on the pumps’ head (%)', 'Tolérance sur la hauteur des pompes (%)'),
      h('input', { name: 'tolerance', value: judgedAt ?? 5, inputmode: 'decimal', required: true, readonly: judgedAt != null })),
    judgedAt != null && h('p.soft', t('Pumps have been judged by it. Begin again to change it.',
      'Des pompes ont été jugées ainsi. Recommencez tout pour la changer.'))];
  return button(label, () => confirmThen(label, fields(), t('Begin', 'Commencer'), async ({ tolerance }) => {
    await post(path, { restart, tolerance_percent: readNumber(tolerance) });
  }), { class: !restart && 'main' });
}

function outcome({ accepted, conclusion, estimates, files }, path) {
  const rows = estimates.slice(1).map(([name, ...cells]) => [h('strong', name), ...cells.map(cell => cell && h('span.labelled', cell))]);
  return [
    banner(accepted ? null : 'high', conclusion, ...files),
    panel(t('Measured against designed', 'Mesures et étude'), table(estimates[0], rows), h('div.row',
      h('a', { href: url(`${path}/report`) }, t('Acceptance report', 'Procès-verbal de réception')),
      may('engineer') && h('a', { href: url(`${path}/as-built`) }, t('As-built file', 'Fichier conforme à l’exécution'))))];
}

function step({ step: name, title }, index, data) {
  const findings = data.findings.filter(finding => finding.step === name);
  const worst = ['fail', 'warn', 'pass'].find(verdict => findings.some(finding => finding.verdict === verdict));
  const badge = verdict => h('span.badge', { class: verdicts[verdict][0] }, verdicts[verdict][1]);
  const current = data.running && data.step === name;
  const failures = findings.filter(finding => finding.verdict === 'fail').length;
  return h('details', { open: current || failures > 0, 'data-unfold': `${current} ${failures}` },
    h('summary', `${name === 'handover' ? '' : `${index + 1}. `}${title} `,
      current && [h('span.badge.on', t('under way', 'en cours')), ' '], worst && (!current || failures > 0) && badge(worst)),
    table([t('Check', 'Contrôle'), t('Result', 'Résultat'), t('Finding', 'Constat')],
      findings.map(finding => [finding.subject, badge(finding.verdict), [inUnits(finding.text), ' ', h('span.soft', finding.remedy)]]),
      t('Nothing yet.', 'Rien pour l’instant.')));
}

function controls({ running, activity, tolerance_percent: judgedAt }, path) {
  if (running) {
    const stop = () => post(`${path}/stop`).finally(app.refresh);
    return h('div.row', h('span.grow', activity), may('operator') && button(t('Interrupt, and stop the pumps', 'Interrompre et arrêter les pompes'), stop));
  }
  return may('engineer') && h('div.row',
    begin(path, t('Begin or resume', 'Commencer ou reprendre'), false, judgedAt), begin(path, t('Begin again', 'Tout recommencer'), true));
}

function backInService(how, accepted, detail) {
  return panel(t('Back in service', 'Remise en service'),
    !accepted && h('p', t('It has not been accepted. Make sure that it is fit to run.', 'Elle n’a pas été réceptionnée. Assurez-vous qu’elle peut tourner.')),
    h('p', how), may('operator') && commandButton(detail, 'auto'));
}

export const commissioning = {
  path: 'commissioning',
  title: t('Commissioning', 'Mise en service'),
  everyMs: 1000,
  load: ({ station }) => Promise.all([get(`${stationPath(station)}/commissioning`),
    get(stationPath(station)).then(async detail => [detail, await loadSimulation(detail)])]),
  view([data, [detail, simulation]], place) {
    const { station, state } = place;
    const path = `${stationPath(station)}/commissioning`;
    return [
      simulation && [simulationBar(simulation, place), simulatedTechnician(simulation, place, data.question)],
      data.problem ? banner('medium', data.problem) : h('div', { hidden: true }),
      controls(data, path),
      data.question ? ask(data.question, path, state) : h('div'),
      h('div.stack', { hidden: !data.outcome && !data.back_in_service }, data.outcome && outcome(data.outcome, path),
        data.back_in_service && backInService(data.back_in_service, data.outcome?.accepted, detail)),
      simulation && simulatedPanel(simulation, place, true),
      panel(t('Steps', 'Étapes'), data.steps.map((one, index) => step(one, index, data))),
    ];
  },
};
