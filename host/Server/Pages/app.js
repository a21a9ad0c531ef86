// The shell: logging in, the address bar, and refreshing whichever page is shown.
// A page is {path, title, everyMs, load(place), view(data, place)}, where place is {station, rest, state}.

import { app, banner, button, confirmThen, field, get, h, language, may, patch, post, t } from './kit.js';
import { alarms } from './alarms.js';
import { commissioning } from './commissioning.js';
import { fleet } from './fleet.js';
import { audit, journal } from './journal.js';
import { performance } from './performance.js';
import { plan } from './plan.js';
import { report } from './report.js';
import { settings } from './settings.js';
import { station } from './station.js';
import { trends } from './trends.js';
import { trips } from './trips.js';
import { switchUnits, usUnits } from './units.js';

const fleetPages = [fleet, alarms, journal, report, audit];
const stationPages = [station, trends, plan, performance, report, trips, alarms, journal, settings, commissioning];

const root = document.getElementById('app');
let shown = null;
let timer;

function link(page, name) {
  const current = shown.page === page && shown.place.station === name;
  const waiting = shown.alarms.filter(alarm => alarm.state.endsWith('unacknowledged') && (!name || alarm.station === name));
  return h('a', { href: `#/${page.path}${name ? `/${encodeURIComponent(name)}` : ''}`, 'aria-current': current && 'page' }, page.title,
    page === alarms && waiting.length > 0 && [' ', h('span.badge.unacknowledged', { class: waiting[0].priority }, waiting.length)]);
}

function switchLanguage() {
  localStorage.setItem('language', t('fr', 'en'));
  location.reload();
}

function changePassword() {
  const secret = (name, autocomplete) => h('input', { name, autocomplete, type: 'password', required: true });
  confirmThen(t('Change your password?', 'Changer votre mot de passe ?'),
    [field(t('Present password', 'Mot de passe actuel'), secret('current', 'current-password')),
      field(t('New password', 'Nouveau mot de passe'), secret('new', 'new-password'))],
    t('Change', 'Changer'), fields => post('password', fields));
}

function header(...more) {
  return h('header', h('strong', 'PumpController'), more[0] ?? h('span.grow'), button(t('Français', 'English'), switchLanguage),
    button(usUnits ? 'm' : 'ft', switchUnits, { title: usUnits ? t('Show SI units', 'Afficher les unités SI') : t('Show US units', 'Afficher les unités US') }),
    more.slice(1));
}

function draw() {
  const { page, place, data, error } = shown;
  const { session } = app;
  document.title = [place.station, page.title, session.system].filter(Boolean).join(' · ');
  patch(root, h('div', { id: 'app' },
    header(h('nav', fleetPages.filter(one => may(one.role ?? 'viewer')).map(one => link(one))), !session.demo && [
      button(session.name, changePassword, { title: t('Change your password', 'Changer votre mot de passe') }),
      button(t('Log out', 'Quitter'), () => post('logout').finally(start))]),
    h('main',
      h('div.title', h('h1', { dir: 'auto' }, place.station ?? (page === fleet ? session.system : page.title)),
        place.station && h('nav.tabs', stationPages.map(one => link(one, place.station)))),
      h('div.stack', { class: error && 'stale' },
        error && banner('high', error.message, data && t('What is shown is out of date.', 'Ce qui est affiché n’est plus à jour.')),
        data && page.view(data, place)))));
}

async function refresh() {
  clearTimeout(timer);
  const mine = shown;
  if (!mine) return;
  const turn = ++mine.turn;
  const outcome = await Promise.all([mine.page.load(mine.place), get('alarms')])
    .then(([data, standing]) => ({ data, alarms: standing, error: null }), error => ({ error }));
  if (mine !== shown || turn !== mine.turn) return;
  if (outcome.error?.status === 401) return start();
  Object.assign(mine, outcome);
  timer = setTimeout(refresh, mine.page.everyMs);
  draw();
  // A chart learns its width from its first drawing.
  if (turn === 1) draw();
}

/** An address that was cut short in the middle of a letter names no station, and the host says so. */
function decode(name) {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

function navigate() {
  if (!app.session) return;
  const [path, name, ...rest] = location.hash.slice(2).split('/');
  const page = (name ? stationPages : fleetPages).find(one => one.path === path) ?? fleet;
  shown = { page, place: { station: page === fleet ? undefined : name && decode(name), rest, state: {} }, alarms: shown?.alarms ?? [], turn: 0 };
  root.replaceChildren();
  draw();
  refresh();
}

function showLogin(message) {
  async function onsubmit(event) {
    event.preventDefault();
    await post('login', Object.fromEntries(new FormData(event.target))).then(start, error => showLogin(error.message));
  }
  patch(root, h('div', { id: 'app' }, header(), h('main', h('form.panel.login', { onsubmit },
    h('h1', t('Log in', 'Connexion')),
    field(t('Name', 'Nom'), h('input', { name: 'name', autocomplete: 'username', autocapitalize: 'none', required: true })),
    field(t('Password', 'Mot de passe'), h('input', { name: 'password', type: 'password', autocomplete: 'current-password', required: true })),
    h('button.main', t('Log in', 'Se connecter')),
    message && banner('medium', message)))));
}

async function start() {
  shown = app.session = null;
  try {
    app.session = await get('session');
    const shownAlone = !location.hash && app.session.demo ? await get('stations') : [];
    if (shownAlone.length === 1) history.replaceState(null, '', `#/station/${encodeURIComponent(shownAlone[0].name)}`);
    navigate();
  } catch (error) {
    root.replaceChildren();
    showLogin(error.status === 401 ? null : error.message);
  }
}

document.documentElement.lang = language;
app.refresh = refresh;
app.draw = draw;
addEventListener('hashchange', navigate);
addEventListener('resize', () => shown && draw());
start();
