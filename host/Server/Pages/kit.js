// What every page uses. Elements are built from text nodes and attributes alone, so nothing that a user typed can become markup.

import { converted } from './units.js';

export const language = localStorage.getItem('language') ?? (navigator.language.startsWith('fr') ? 'fr' : 'en');

export const t = (english, french) => (language === 'fr' ? french : english);

export const app = { session: null, refresh: () => {}, draw: () => {} };

const roles = ['viewer', 'operator', 'engineer'];

export const may = role => roles.indexOf(app.session.role) >= roles.indexOf(role);

const handlers = ['onclick', 'onsubmit', 'onchange', 'oninput', 'onpointerdown', 'onpointermove', 'onpointerup', 'onpointerleave'];

function build(element, classes, parts) {
  const attributes = parts[0]?.constructor === Object ? parts.shift() : {};
  const className = [...classes, attributes.class].filter(Boolean).join(' ');
  for (const [name, value] of Object.entries({ ...attributes, class: className || null })) {
    if (handlers.includes(name)) element[name] = value;
    else if (value != null && value !== false) element.setAttribute(name, value === true ? '' : value);
  }
  for (const child of parts.flat(Infinity)) if (child != null && child !== false && child !== '') element.append(child);
  return element;
}

/** h('p.soft', {title: '...'}, 'text', child, [more]). The attributes are optional, and null and false are left out. */
export function h(selector, ...parts) {
  const [tag, ...classes] = selector.split('.');
  return build(document.createElement(tag), classes, parts);
}

export function svg(selector, ...parts) {
  const [tag, ...classes] = selector.split('.');
  return build(document.createElementNS('http://www.w3.org/2000/svg', tag), classes, parts);
}

/** Makes a live element like a fresh one, in place, so that focus, scrolling and a half-made click survive each refresh. */
export function patch(live, fresh) {
  if (live.nodeName !== fresh.nodeName) return live.replaceWith(fresh);
  if (live.nodeType === Node.TEXT_NODE) {
    if (live.data !== fresh.data) live.data = fresh.data;
    return;
  }
  // The reader folds and unfolds a <details>. The page unfolds one again only when its data-unfold changes.
  if (fresh.hasAttribute('open') && live.getAttribute('data-unfold') !== fresh.getAttribute('data-unfold')) live.open = true;
  for (const name of live.getAttributeNames()) if (!fresh.hasAttribute(name) && name !== 'open') live.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (live.getAttribute(name) !== value && name !== 'open') live.setAttribute(name, value);
  for (const name of handlers) if (live[name] || fresh[name]) live[name] = fresh[name];
  const [old, wanted] = [[...live.childNodes], [...fresh.childNodes]];
  wanted.forEach((child, i) => (old[i] ? patch(old[i], child) : live.append(child)));
  old.slice(wanted.length).forEach(child => child.remove());
}

export function url(path, query = {}) {
  const given = Object.entries({ ...query, lang: language }).filter(([, value]) => value != null && value !== '');
  return `api/${path}?${new URLSearchParams(given)}`;
}

async function ask(address, request) {
  let response;
  try {
    response = await fetch(address, request);
  } catch {
    throw new Error(t('The host cannot be reached.', 'Le serveur est injoignable.'));
  }
  const body = await response.json().catch(() => null);
  if (!response.ok) throw Object.assign(new Error(body?.detail ?? `HTTP ${response.status}`), { status: response.status });
  return body;
}

export const get = (path, query) => ask(url(path, query), { signal: AbortSignal.timeout(8000) });

export const post = (path, body = {}) => ask(url(path), {
  method: 'POST',
  headers: { 'Content-Type': 'application/json', 'X-CSRF-Token': app.session?.csrf_token ?? '' },
  body: JSON.stringify(body),
  signal: AbortSignal.timeout(30000),
});

/** Keeps a name that is written from right to left from reordering the text around it. */
export const isolate = name => `\u2068${name}\u2069`;

export const stationPath = name => `stations/${encodeURIComponent(name)}`;

export const stationLink = (name, page = 'station') => h('a', { href: `#/${page}/${encodeURIComponent(name)}`, dir: 'auto' }, name);

/** Thousands are set off by a narrow space in both languages, since a comma would be misread in one of them. */
export function number(value, decimals = 1) {
  if (value == null) return '–';
  const [whole, part] = (Number(value.toFixed(decimals)) + 0).toFixed(decimals).split('.');
  return (whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, '\u202F') : whole) + (part ? t('.', ',') + part : '');
}

/** Either decimal mark. What could be a thousand, as 1,250 could, is refused rather than guessed at. */
export function readNumber(text) {
  const plain = /^[+-]?\d{1,6}([.,]\d{1,6})?$/.test(text.trim());
  const couldBeThousands = /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text.trim());
  if (!plain || couldBeThousands) throw new Error(t(`“${text}” is not a plain number.`, `« ${text} » n’est pas un nombre simple.`));
  return Number(text.replace(',', '.'));
}

export const times = (value, factor) => (value == null ? null : value * factor);

export function quantity(...si) {
  const [value, decimals, unit] = converted(...si);
  return value == null ? '–' : `${number(value, decimals)}\u00A0${unit}`;
}

export function duration(seconds) {
  const [whole, minutes] = [Math.ceil(seconds), Math.ceil(seconds / 60)];
  if (whole < 120) return `${whole}\u00A0s`;
  return minutes < 120 ? `${minutes}\u00A0min` : `${Math.floor(minutes / 60)}\u00A0h\u00A0${minutes % 60}\u00A0min`;
}

const two = value => String(value).padStart(2, '0');

export const day = date => `${date.getFullYear()}-${two(date.getMonth() + 1)}-${two(date.getDate())}`;

export const clock = date => `${two(date.getHours())}:${two(date.getMinutes())}:${two(date.getSeconds())}`;

export const stamp = utcMs => `${day(new Date(utcMs))} ${clock(new Date(utcMs))}`;

export const when = utcMs => h('time', stamp(utcMs));

export const panel = (title, ...content) => h('section.panel', title && h('h2', title), content);

export const banner = (tone, title, ...more) =>
  h('div.banner', { class: tone, role: tone ? 'alert' : 'status' }, h('strong', title), more.map(line => line && h('div', line)));

export function tile(label, siValue, siDecimals, siUnit, note, tone) {
  const [value, decimals, unit] = converted(siValue, siDecimals, siUnit);
  return h('div.tile', { class: tone }, h('div.soft', label),
    h('div.value', number(value, decimals), value != null && [' ', h('small', unit)]), note && h('div.soft', note));
}

export const button = (label, onclick, attributes = {}) => h('button', { type: 'button', onclick, ...attributes }, label);

export const field = (label, control) => h('label', label, control);

/** On a phone each row becomes a card, and values are shown after their column's heading. */
export function table(headings, rows, empty, rowClass = () => null) {
  if (rows.length === 0) return h('p.soft', empty);
  const line = (cells, index) => h('tr', { class: rowClass(index) }, cells.map((cell, i) => h('td', { 'data-label': headings[i] }, cell)));
  return h('div.scroll', h('table', h('thead', h('tr', headings.map(heading => h('th', heading)))), h('tbody', rows.map(line))));
}

const priorities = { critical: ['Critical', 'Critique'], high: ['High', 'Haute'], medium: ['Medium', 'Moyenne'], low: ['Low', 'Basse'] };

export const priorityBadge = (priority, more) => h('span.badge', { class: `${priority} ${more ?? ''}` }, t(...priorities[priority]));

/** Asks before acting. The action gets the dialog's fields; what it returns is shown in their place. If it fails they stay, as typed. */
export function confirmThen(question, details, verb, action) {
  const dialog = h('dialog');
  const close = label => button(label, () => dialog.close(), { autofocus: true });
  const show = (...content) => dialog.replaceChildren(h('div.stack', h('h3', question), content));
  async function onsubmit(event) {
    event.preventDefault();
    const fields = Object.fromEntries(new FormData(event.target));
    show(h('p', t('Waiting for the answer…', 'En attente de la réponse…')));
    const outcome = await action(fields).catch(error => error.message);
    app.refresh();
    if (!outcome) return dialog.close();
    if (typeof outcome === 'string') show(banner('medium', outcome), form);
    else show(outcome, h('div.row', close(t('Close', 'Fermer'))));
    if (!dialog.open) document.body.appendChild(dialog).showModal();
  }
  const form = h('form', { onsubmit }, details, h('div.row', close(t('Cancel', 'Annuler')), h('button.main', verb)));
  show(form);
  dialog.onclose = () => dialog.remove();
  document.body.appendChild(dialog).showModal();
}

export function answerText(answer) {
  if (['FaultStillPresent', 'ResetOnSiteOnly'].includes(answer.reason?.code)) {
    return t('Carried out, but a fault remains: ', 'Exécutée, mais un défaut demeure : ') + answer.reason.text;
  }
  if (answer.accepted) return t('Accepted by the station', 'Acceptée par la station');
  return answer.answered ? t('Refused: ', 'Refusée : ') + answer.reason.text : t('No answer from the station', 'Pas de réponse de la station');
}

export const answerBanner = answer => banner(answer.accepted ? null : 'medium', answerText(answer), answer.answered
  ? answer.reason?.action
  : t('It has expired, but may have arrived in time. Check the journal.', 'Elle a expiré, mais a pu arriver à temps. Consultez le journal.'));
