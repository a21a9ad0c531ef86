// Boreholes, wet wells and outfalls: their parts of the mimic, and their tiles.

import { h, isolate, number, quantity, svg, t, tile, times } from './kit.js';

const text = (kind, x, y, content) => svg('text', { class: kind, x, y }, content);
const share = (level, depth) => Math.min(Math.max((level ?? 0) / depth, 0), 1);

export const floatWords = { full: t('full', 'plein'), low: t('low', 'bas'), between: t('between floats', 'entre poires') };

// A shaft below the ground, whose riser leads to the header at (x + 110, y). A lone pump hangs in it.
export function borehole(x, y, name, { depth_m: depth, pump_m: pumpM }, level, running, lone) {
  const [left, width, top, height] = [x + 62, 40, y + 16, 110];
  const at = metres => top + height * (1 - share(metres, depth));
  return [
    svg('rect.water', { x: left, y: at(level), width, height: top + height - at(level) }),
    svg('path.wall', { d: `M${x - 14},${top}H${left}v${height}h${width}V${top}h22` }),
    svg('path.pipe', { d: `M${left + 20},${at(pumpM) - 12}V${y}H${x + 112}`, class: running && 'on' }),
    lone && [
      lone.state === 'faulted' && svg('circle.fault', { cx: left + 20, cy: at(pumpM), r: 24 }),
      svg('rect.body', { class: running ? 'on' : lone.speed > 0 && 'moving', x: left + 12, y: at(pumpM) - 14, width: 16, height: 28, rx: 4 }),
      text('name', left + 72, at(pumpM), lone.name),
      lone.speed > 0 && text('value', left + 72, at(pumpM) + 20, quantity(lone.speed * 100, 0, '%'))],
    text('name', x + 55, y - 16, name),
    text('value', x + 16, top + 44, level == null ? '?' : quantity(level - pumpM, 1, 'm')),
    text('', x + 16, top + 62, t('over pump', 'sur pompe')),
  ];
}

// The open end of the main, whose pipe arrives at (x, y).
export function outfall(x, y, name, flowing) {
  return [
    flowing && svg('path.water', { d: `M${x},${y - 3}q44,0 50,58h-12q-6,-50 -38,-52z` }),
    svg('rect.water', { x: x + 14, y: y + 52, width: 82, height: 10 }),
    svg('path.wall', { d: `M${x + 14},${y + 14}v48h82v-84` }),
    text('name', x + 55, y - 34, name),
    text('', x + 55, y + 80, t('open outfall', 'rejet libre')),
  ];
}

// The stop, start and alarm levels on a well that is drawn at (x, y), 100 high.
export function wellMarks(x, y, depth, well) {
  const marks = [[well.stop_m, '▼'], [well.start_m, '▲'], [well.high_m, '!']].filter(([level]) => level != null);
  return marks.map(([level, sign]) => {
    const at = y + 100 * (1 - share(level, depth));
    return [svg('path.wall', { d: `M${x - 6},${at}h16` }), text('', x - 15, at + 5, sign)];
  });
}

export function boreholeTile({ name, pump_m: pumpM }, level) {
  return tile(t('Water over the pump', 'Eau au-dessus de la pompe'), level == null ? null : level - pumpM, 2, 'm', isolate(name));
}

export function floatsTile({ name }, state) {
  return h('div.tile', h('div.soft', t('Floats in ', 'Poires de ') + isolate(name)), h('div.value', floatWords[state]));
}

export function inflowTile(well) {
  return tile(t('Inflow', 'Débit entrant'), times(well.inflow_m3s, 1000), 1, 'l/s',
    well.high_float_lifted ? t('the high float is lifted', 'la poire haute est levée') : t('from the level', 'd’après le niveau'),
    well.high_float_lifted && 'medium');
}

export function capacityLine(well, index) {
  const capacity = well?.capacities_m3s[index];
  if (capacity == null) return null;
  const [flow, percent] = [quantity(1000 * capacity, 1, 'l/s'), number(100 * capacity / well.design_m3s, 0)];
  return h('div.soft', t(`Capacity by the level: ${flow}, ${percent} % of design`, `Débit d’après le niveau : ${flow}, ${percent} % du prévu`));
}
