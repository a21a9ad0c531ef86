// The host speaks SI. A reader who chooses US units has each figure converted as it is shown.
export const usUnits = localStorage.getItem('units') === 'us';

const foot = 0.3048;
const gallon = 3.785411784e-3;

// Each SI unit, its US one, and how many of that it makes.
const table = new Map([
  ['m', ['ft', 1 / foot]], ['mm', ['in', 1 / 25.4]], ['km', ['mi', 1000 / (5280 * foot)]], ['m³', ['gal', 1 / gallon]],
  ['l/s', ['gpm', 0.06 / gallon]], ['m³/h', ['MGD', 24e-6 / gallon]], ['bar', ['psi', 1e5 / 6894.757]],
  ['kWh/m³', ['kWh/MG', 1e6 * gallon]], ['/ m³', ['/ MG', 1e6 * gallon]],
]);

/** The unit that is shown for an SI one, and its factor. Words may follow the unit. */
export function shownUnit(unit) {
  const symbol = table.has(unit) ? unit : unit?.split(/[, ]/)[0];
  const [us, factor] = (usUnits && table.get(symbol)) || [];
  return us ? [us + unit.slice(symbol.length), factor] : [unit, 1];
}

/** A value, its decimals and its unit as they are shown. The last digit stays worth about what it was. */
export function converted(value, decimals, unit) {
  const [shown, factor] = shownUnit(unit);
  return [value == null ? null : value * factor, Math.max(0, decimals - Math.floor(Math.log10(factor))), shown];
}

/** One of the host's own sentences, with its figures converted. */
export const inUnits = text => (!usUnits || !text ? text : text.replace(
  /(?<![\w.:/])(-?\d+(?:[.,](\d+))?)[ \u00A0](m³\/h|l\/s|bar|m³|mm|km|m)(?![\w/²³'’])/g, (_, figure, part, unit) => {
    const [value, decimals, shown] = converted(Number(figure.replace(',', '.')), part?.length ?? 0, unit);
    return `${value.toFixed(decimals).replace('.', figure.includes(',') ? ',' : '.')}\u00A0${shown}`;
  }));

export function switchUnits() {
  localStorage.setItem('units', usUnits ? 'si' : 'us');
  location.reload();
}
