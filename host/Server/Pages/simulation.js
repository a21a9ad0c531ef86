// What a simulated station adds to its pages: the speed, the mishaps, and a panel to work as a person on site would.

import { app, banner, button, get, h, may, number, post, quantity, readNumber, stationPath, t } from './kit.js';

/** Null for a real station. One whose simulation does not answer has no controls. */
export function loadSimulation({ summary, firmware }) {
  if (!app.session.demo && !firmware.endsWith('(simulated)')) return null;
  if (!may('engineer') || !app.session.demo && !summary.online) return {};
  return get(`${stationPath(summary.name)}/simulation`).catch(() => ({}));
}

async function send(part, { station, state }, body) {
  try {
    await post(`${stationPath(station)}/simulation${part}`, body());
    state.panelRefusal = null;
  } catch (error) {
    state.panelRefusal = error.message;
  }
  app.refresh();
}

const choice = (label, pressed, onclick) => button(label, onclick, { 'aria-pressed': `${pressed}` });

export function simulationBar({ controls }, place) {
  if (!controls) return h('div.panel.demo.soft', t('This station is simulated.', 'Cette station est simulée.'));
  const set = change => () => send('', place, () => ({ ...controls, ...change }));
  const speeds = [...new Set([1, 10, 60, controls.speed])].sort((a, b) => a - b);
  const toggle = (key, on, off) => choice(controls[key] ? off : on, controls[key], set({ [key]: !controls[key] }));
  return h('div.panel.demo.row',
    h('span.soft', t('Simulated plant, under the real firmware. Speed', 'Installation simulée, sous le vrai logiciel embarqué. Vitesse')),
    h('span.row', speeds.map(speed => choice(`× ${speed}`, speed === controls.speed, set({ speed })))),
    h('span.grow'),
    toggle('power_cut', t('Cut the power', 'Couper le courant'), t('Restore the power', 'Rétablir le courant')),
    toggle('strainer_blocked', t('Block the strainer', 'Colmater la crépine'), t('Clean the strainer', 'Nettoyer la crépine')),
    toggle('inflow_cut', t('Cut the inflow', 'Couper l’apport'), t('Restore the inflow', 'Rétablir l’apport')));
}

function switchOf({ control, label, positions, position }, place) {
  const turn = value => () => send('/panel', place, () => ({ control, value }));
  return h('div', { role: 'group', 'aria-label': label },
    h('div.soft', label), h('div.row', positions.map((name, value) => choice(name, value === position, turn(value)))));
}

function knobOf({ control, label, unit, value, is_reference: isReference }, place) {
  function onsubmit(event) {
    event.preventDefault();
    const text = event.target.elements.value.value;
    event.target.reset();
    send('/panel', place, () => ({ control, value: readNumber(text) }));
  }
  const release = () => send('/panel', place, () => ({ control }));
  return h('form', { onsubmit, 'aria-label': label },
    h('div.soft', `${label} (${unit}) `, h('span.value', value == null ? '' : number(value, 2))),
    h('div.row',
      h('input', { name: 'value', inputmode: 'decimal', autocomplete: 'off', required: true, 'aria-label': label }),
      h('button', isReference ? t('Apply', 'Appliquer') : t('Set', 'Régler')),
      isReference && value != null && button(t('Back in service', 'Remettre en service'), release)));
}

/** The display on the panel's door, as the firmware has written it. */
export function simulatedDisplay({ panel }, place) {
  return panel?.screen && h('div.panel.demo',
    h('h2', t('Display on the door', 'Afficheur de la porte')),
    h('pre.lcd', panel.screen.join('\n')),
    button(t('Next page', 'Page suivante'), () => send('/panel', place, () => ({ control: 'display', value: 0 }))));
}

export function simulatedPanel({ panel }, place, open) {
  if (!panel) return h('div', { hidden: true });
  const { switches, knobs, lamps, gauges } = panel;
  const grid = (title, items) => items.length > 0 && [h('h2', title), h('div.controls', items)];
  const knobsOf = references => knobs.filter(knob => knob.is_reference === references).map(knob => knobOf(knob, place));
  return h('details.panel.demo', { open },
    h('summary', t('Simulated panel', 'Armoire simulée')),
    h('div.row',
      lamps.map(({ label, on }) => h('span.badge', { class: on && 'on' }, `${on ? '●' : '○'} ${label}`)),
      gauges.map(({ label, value, unit }) => h('span.soft', `${label} `, h('span.value', quantity(value, 1, unit))))),
    place.state.panelRefusal ? banner('medium', place.state.panelRefusal) : h('div'),
    grid(t('Switches', 'Commandes'), switches.map(one => switchOf(one, place))),
    grid(t('References, one at a time', 'Références, une à la fois'), knobsOf(true)),
    grid(t('Water', 'Eau'), knobsOf(false)));
}

/** Lets a simulated technician do what a question asks, and answer it. */
export function simulatedTechnician({ help }, place, asked) {
  if (!help) return h('div', { hidden: true });
  const want = wanted => () => send('/technician', place, () => ({ help: wanted }));
  const unattended = help === 'every_question';
  return h('div.panel.demo.row',
    h('span.soft.grow', t('Work the simulated panel yourself, or leave it to a simulated technician.',
      'Manœuvrez vous-même l’armoire simulée, ou confiez-la à un technicien simulé.')),
    button(t('Do this one for me', 'Faire celle-ci pour moi'), want('this_question'), { disabled: !asked || unattended }),
    choice(t('Do them all', 'Les faire toutes'), unattended, want(unattended ? 'none' : 'every_question')));
}
