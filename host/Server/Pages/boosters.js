// What a booster's page has of its own: the main that supplies it, and the closed zone that it feeds.

import { isolate, quantity, svg, t, tile } from './kit.js';

const metresPerBar = 10.197;
const text = (kind, x, y, content) => svg('text', { class: kind, x, y }, content);
const bar = metres => metres == null ? null : metres / metresPerBar;

export const supplyTile = (supply, pressure) =>
  tile(t('Pressure in ', 'Pression dans ') + isolate(supply.name), bar(pressure), 2, 'bar', quantity(pressure, 1, 'm'));

export function zoneTile(zone, head) {
  const pressure = head == null ? null : head - zone.datum_m;
  return tile(t('Delivery pressure', 'Pression de refoulement'), bar(pressure), 2, 'bar', quantity(pressure, 1, 'm'));
}

export function supplyMain(x, y, name, pressure, flowing) {
  return [
    svg('path.pipe.on', { d: `M${x + 20},${y - 62}v112` }),
    svg('path.pipe', { d: `M${x + 20},${y}H${x + 110}`, class: flowing && 'on' }),
    svg('circle.body', { cx: x + 75, cy: y, r: 13 }),
    text('name', x + 75, y + 5, 'P'),
    text('value', x + 75, y + 36, quantity(bar(pressure), 2, 'bar')),
    text('name', x + 45, y - 74, name),
  ];
}

export function houses(x, y, name, fed) {
  const house = left => [
    svg('path.pipe', { d: `M${left + 15},${y}v-16`, class: fed && 'on' }),
    svg('path.body', { d: `M${left},${y - 16}v-24l15,-15l15,15v24z` }),
  ];
  return [
    svg('path.pipe', { d: `M${x},${y}h96`, class: fed && 'on' }),
    [x + 3, x + 42, x + 81].map(house),
    text('name', x + 55, y - 68, name),
  ];
}
