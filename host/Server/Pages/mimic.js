// The station as a diagram. What runs or is open is dark, what rests or is shut is light, and what moves is between.

import { houses, supplyMain } from './boosters.js';
import { h, isolate, quantity, svg, t, times } from './kit.js';
import { borehole, floatWords, outfall, wellMarks } from './wells.js';

const rowHeight = 84;
const mainStart = 486;
const narrowestWhole = 720;

const text = (kind, x, y, content) => svg('text', { class: kind, x, y }, content);
const pipe = (d, on) => svg('path.pipe', { d, class: on && 'on' });
const shorten = name => isolate(name.length > 16 ? `${name.slice(0, 15)}…` : name);

function tank(x, y, { name, depth_m: depth }, level, floats) {
  const [width, height] = [110, 100];
  const filled = height * Math.min(Math.max(level == null ? { full: 0.9, between: 0.6, low: 0.3 }[floats] ?? 0 : level / depth, 0), 1);
  return [
    svg('rect.water', { x, y: y + height - filled, width, height: filled }),
    svg('path.wall', { d: `M${x},${y - 4}v${height + 4}h${width}v${-height - 4}` }),
    text('name', x + width / 2, y - 12, shorten(name)),
    text('value', x + width / 2, y + 56, level == null ? floatWords[floats] ?? '?' : quantity(level, 2, 'm')),
    text('', x + width / 2, y + height + 18, `${t('of', 'sur')} ${quantity(depth, 1, 'm')}`),
  ];
}

function valve(x, y, state, label) {
  return [
    svg('path.wall', { d: `M${x},${y}v-16` }),
    svg('rect.body', { x: x - 7, y: y - 26, width: 14, height: 10 }),
    svg('path.body', { class: state, d: `M${x - 17},${y - 11}v22l34,-22v22z` }),
    text('value', x, y + 32, label),
  ];
}

// A borehole's only pump is drawn in its shaft, and not in its row.
function pumpRow(pump, y, spine, inShaft) {
  const delivering = pump.state === 'running';
  const turning = { running: 'on', starting: 'moving', stopping: 'moving' }[pump.state];
  return {
    delivering,
    pipe: pipe(`M185,${spine}V${y}H470V${spine}`, delivering),
    parts: [
      !inShaft && [
        pump.state === 'faulted' && svg('circle.fault', { cx: 255, cy: y, r: 28 }),
        svg('circle.body', { class: turning, cx: 255, cy: y, r: 22 }),
        svg('path.body', { d: `M246,${y - 12}l23,12l-23,12z` }),
        text('name', 216, y - 14, pump.name),
        pump.speed > 0 && text('value', 255, y + 42, quantity(pump.speed * 100, 0, '%'))],
      svg('path.body', { d: `M318,${y - 9}l18,9l-18,9zM337,${y - 10}v20` }),
      pump.valve != null && valve(405, y, pump.valve >= 0.99 ? 'on' : pump.valve > 0.005 && 'moving', quantity(pump.valve * 100, 0, '%')),
    ],
  };
}

function gauge(x, y, letter, label) {
  return [svg('circle.body', { cx: x, cy: y, r: 13 }), text('name', x, y + 5, letter), text('value', x, y + 36, label)];
}

function vessel(x, y, air) {
  const water = 64 * (1 - Math.min(Math.max(air ?? 1, 0), 1));
  return [
    svg('path.wall', { d: `M${x},${y}v-22` }),
    svg('rect.body', { x: x - 19, y: y - 90, width: 38, height: 68, rx: 9 }),
    svg('rect.water', { x: x - 17, y: y - 24 - water, width: 34, height: water, rx: 6 }),
    text('value', x, y - 99, `air ${air == null ? '?' : quantity(air * 100, 0, '%')}`),
  ];
}

function inlet(state) {
  const words = { open: t('open', 'ouverte'), shut: t('shut', 'fermée'), opening: t('opening', 'ouverture'),
    closing: t('closing', 'fermeture'), between: t('between', 'entrouverte') };
  return [pipe('M10,36H128V120', state !== 'shut'), valve(62, 36, state === 'open' ? 'on' : state !== 'shut' && 'moving', words[state])];
}

export function mimic({ summary, layout, pumps: heard, vessel_air: air, inlet: inletState, well, far_floats: floats }) {
  const pumps = heard.length > 0 ? heard : summary.pumps;
  const spine = Math.max(layout.has_inlet ? 200 : 150, 10 + pumps.length * rowHeight / 2);
  const height = spine + Math.max(layout.tank.kind === 'borehole' ? 136 : 60, pumps.length * rowHeight / 2 + 10);
  const lone = layout.tank.kind === 'borehole' && pumps.length === 1 ? pumps[0] : null;
  const rows = () => pumps.map((pump, i) => pumpRow(pump, spine + (i - (pumps.length - 1) / 2) * rowHeight, spine, lone));
  const flowing = rows().some(row => row.delivering);
  const pumped = layout.far_tank ?? layout.zone;
  const plant = () => [
    pumped && [
      rows().sort((a, b) => a.delivering - b.delivering).map(row => row.pipe),
      pipe(`M140,${spine}H185M470,${spine}H735L805,${spine - 40}H840`, flowing),
      rows().map(row => row.parts),
      gauge(530, spine, 'F', quantity(times(summary.flow_m3s, 1000), 1, 'l/s')),
      layout.has_vessel && vessel(605, spine, air),
      gauge(680, spine, 'P', quantity(summary.main_head_m, 1, 'm')),
      text('', 765, spine - 66, shorten(layout.main)),
      text('', 765, spine - 50, quantity(layout.main_length_m / 1000, 1, 'km')),
      layout.zone ? houses(840, spine - 40, shorten(layout.zone.name), flowing)
        : layout.far_tank.kind === 'outfall' ? outfall(840, spine - 40, shorten(layout.far_tank.name), flowing)
        : tank(840, spine - 122, layout.far_tank, summary.far_level_m, floats),
    ],
    layout.tank.kind === 'supply' ? supplyMain(30, spine, shorten(layout.tank.name), summary.suction_level_m, flowing)
      : layout.tank.kind === 'borehole'
      ? borehole(30, spine, shorten(layout.tank.name), layout.tank, summary.suction_level_m, flowing, lone)
      : tank(30, spine - 84, layout.tank, summary.suction_level_m),
    well && wellMarks(30, spine - 84, layout.tank.depth_m, well),
    layout.has_inlet && inlet(inletState)];
  const view = (x, y, width, tall) => svg('svg.mimic',
    { viewBox: `${x} ${y} ${width} ${tall}`, role: 'img', 'aria-label': t('Diagram of the station', 'Synoptique de la station') }, plant());
  // Where the whole would be too small to read, the main goes on in a second row.
  const inTwoRows = [view(0, 0, mainStart, height), pumped && view(mainStart, spine - 150, 960 - mainStart, 200)];
  return h('div', innerWidth < narrowestWhole ? inTwoRows : view(0, 0, 960, height));
}
