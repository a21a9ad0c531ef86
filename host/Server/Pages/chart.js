// A line chart in SVG, drawn at the pixel width that it has, with a cursor and zoom by dragging.

import { clock, day, h, number, patch, stamp, svg } from './kit.js';
import { shownUnit } from './units.js';

const margin = { left: 50, right: 12, top: 22, bottom: 22 };
const timeStepsS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800,
  3600, 7200, 10800, 21600, 43200, 86400, 172800, 604800, 1209600, 2592000, 7776000, 31536000];
const pointers = new Map();

function roundStep(least) {
  const decade = 10 ** Math.floor(Math.log10(least));
  return [1, 2, 5, 10].map(factor => factor * decade).find(step => step >= least);
}

function ticks([from, to], step, offset = 0) {
  const first = Math.ceil((from - offset) / step - 1e-9);
  return Array.from({ length: Math.max(0, Math.floor((to - offset) / step + 1e-9) - first + 1) }, (_, i) => (first + i) * step + offset);
}

const decimalsOf = step => Math.max(0, -Math.floor(Math.log10(step) + 1e-9));

function across({ x, time }, room) {
  const least = (x[1] - x[0]) / Math.max(2, room / 90);
  if (!time) return ticks(x, roundStep(least)).map(at => [at, number(at, decimalsOf(roundStep(least)))]);
  const stepS = timeStepsS.find(step => step * 1000 >= least) ?? timeStepsS.at(-1);
  const label = date => (stepS >= 86400 || (stepS >= 3600 && date.getHours() === 0) ? day(date) : clock(date).slice(0, stepS < 60 ? 8 : 5));
  return ticks(x, stepS * 1000, new Date(x[0]).getTimezoneOffset() * 60000).map(at => [at, label(new Date(at))]);
}

function upright({ series, leastSpan = 0.1 }, room) {
  const values = series.flatMap(one => [one.ys, one.low, one.high].flat()).filter(value => value != null);
  const [low, high] = values.length ? [Math.min(...values), Math.max(...values)] : [0, 1];
  const pad = Math.max(0, leastSpan - (high - low)) / 2;
  const step = roundStep((high - low + 2 * pad) / Math.max(2, room / 45));
  // A little noise just past a grid line does not earn a whole further step.
  return { step, y: [Math.floor((low - pad) / step + 0.03) * step, Math.ceil((high + pad) / step - 0.03) * step] };
}

/** The runs of indices over which every list has a value. A gap in the data stays a gap in the line. */
function runs(xs, ...lists) {
  const found = [[]];
  xs.forEach((_, i) => (lists.every(list => list[i] != null) ? found.at(-1).push(i) : found.at(-1).length && found.push([])));
  return found.filter(run => run.length);
}

function marks(one, px, py) {
  const point = (list, i) => `${px(one.xs[i]).toFixed(1)},${py(list[i]).toFixed(1)}`;
  const outline = run => `M${run.map(i => point(one.high, i)).join('L')}L${[...run].reverse().map(i => point(one.low, i)).join('L')}Z`;
  return svg('g', { class: `pen${one.pen % 6}` },
    one.low && svg('path.range', { class: one.kind, d: runs(one.xs, one.low, one.high).map(outline).join('') }),
    one.ys && (one.kind === 'dots'
      ? one.xs.map((at, i) => svg('circle.dot', { cx: px(at), cy: py(one.ys[i]), r: 6 }))
      : svg('path.line', { class: one.kind, d: runs(one.xs, one.ys).map(run => `M${run.map(i => point(one.ys, i)).join('L')}h0`).join('') })));
}

function reading(one, at, decimals) {
  if (at == null || !one.ys || one.kind === 'dots') return null;
  const nearest = one.xs.reduce((best, x, i) => (Math.abs(x - at) < Math.abs(one.xs[best] - at) ? i : best), 0);
  return [' ', h('span.value', number(one.ys[nearest], decimals))];
}

function inShownUnits(spec) {
  const [[unit, up], [xUnit, along]] = [shownUnit(spec.unit), shownUnit(spec.xUnit)];
  const scaled = (list, factor) => list && list.map(value => (value == null ? null : value * factor));
  const series = spec.series.map(one =>
    ({ ...one, xs: scaled(one.xs, along), ys: scaled(one.ys, up), low: scaled(one.low, up), high: scaled(one.high, up) }));
  return { ...spec, unit, xUnit, x: scaled(spec.x, along), leastSpan: (spec.leastSpan ?? 0.1) * up, series };
}

/** spec: {id, label, unit, x: [from, to], time, xUnit, height, leastSpan, onZoom(from, to), series: [{label, xs, ys, low, high, kind, pen}]} */
export const chart = spec => draw(inShownUnits(spec));

function draw(spec) {
  const { id, x, onZoom, height = 240 } = spec;
  const series = spec.series.map((one, i) => ({ pen: i, ...one }));
  const width = document.getElementById(id)?.clientWidth || 600;
  const [right, bottom] = [width - margin.right, height - margin.bottom];
  const { y, step } = upright(spec, bottom - margin.top);
  const px = value => margin.left + (Math.min(Math.max(value, x[0]), x[1]) - x[0]) / (x[1] - x[0]) * (right - margin.left);
  const py = value => bottom - (value - y[0]) / (y[1] - y[0]) * (bottom - margin.top);
  const pointer = pointers.get(id);
  const { at, from } = pointer?.at >= x[0] && pointer.at <= x[1] ? pointer : {};

  const valueAt = event => {
    const share = (event.clientX - event.currentTarget.getBoundingClientRect().left - margin.left) / (right - margin.left);
    return x[0] + Math.min(Math.max(share, 0), 1) * (x[1] - x[0]);
  };
  const point = where => {
    pointers.set(id, where);
    patch(document.getElementById(id), draw(spec));
  };
  const events = {
    onpointerdown: event => point({ at: valueAt(event), from: onZoom && valueAt(event) }),
    onpointermove: event => point({ at: valueAt(event), from }),
    // A finger leaves the chart as it lifts, and its reading must stay.
    onpointerleave: event => point(event.pointerType === 'mouse' ? {} : { at }),
    onpointerup: () => {
      const dragged = from != null && Math.abs(px(at) - px(from)) > 8;
      point(dragged ? {} : { at });
      if (dragged) onZoom(Math.min(at, from), Math.max(at, from));
    },
  };

  return h('div', { id },
    svg('svg.chart', { viewBox: `0 0 ${width} ${height}`, height, role: 'img', 'aria-label': spec.label, ...events },
      svg('g', ticks(y, step).map(value => [
        svg('line.grid', { x1: margin.left, x2: right, y1: py(value), y2: py(value) }),
        svg('text', { x: margin.left - 6, y: py(value) + 4, 'text-anchor': 'end' }, number(value, decimalsOf(step)))])),
      svg('g', across(spec, right - margin.left).map(([value, label]) => [
        svg('line.grid', { x1: px(value), x2: px(value), y1: margin.top, y2: bottom }),
        svg('text', { x: px(value), y: height - 6, 'text-anchor': px(value) > width - 32 ? 'end' : 'middle' }, label)])),
      svg('text', { x: margin.left, y: 12 }, spec.unit),
      svg('text', { x: right, y: 12, 'text-anchor': 'end' }, at == null ? spec.xUnit : spec.time ? stamp(at) : `${number(at, 1)} ${spec.xUnit}`),
      series.map(one => marks(one, px, py)),
      from != null && svg('rect.chosen', { x: Math.min(px(at), px(from)), width: Math.abs(px(at) - px(from)), y: margin.top, height: bottom - margin.top }),
      at != null && svg('line.cursor', { x1: px(at), x2: px(at), y1: margin.top, y2: bottom })),
    h('div.row.legend',
      series.map(one => h('span', { class: `pen${one.pen % 6}` }, h('i', { class: one.kind }), one.label, reading(one, at, decimalsOf(step) + 1)))));
}

/** The times of a trend's steps. */
export const timesOf = trend => trend.series[0].mean.map((_, i) => trend.from_utc_ms + (i + 0.5) * trend.step_ms);
