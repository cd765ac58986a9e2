// Exact arithmetic on decimals written as text. A Number only ever places things on the screen.

const placesOf = (text) => (text.split(".")[1] ?? "").length;

/** The numbers as BigInts over one power of ten, and that power. */
function aligned(...texts) {
  const places = Math.max(...texts.map(placesOf));
  const whole = (text) => BigInt(text.replace(".", "") + "0".repeat(places - placesOf(text)));
  return [texts.map(whole), places];
}

function decimal(amount, places) {
  const digits = String(amount < 0n ? -amount : amount).padStart(places + 1, "0");
  const cut = digits.length - places;
  const fraction = digits.slice(cut).replace(/0+$/, "");
  return (amount < 0n ? "-" : "") + digits.slice(0, cut) + (fraction && `.${fraction}`);
}

function plus(a, b) {
  const [[x, y], places] = aligned(a, b);
  return decimal(x + y, places);
}

function minus(a, b) {
  const [[x, y], places] = aligned(a, b);
  return decimal(x - y, places);
}

function compare(a, b) {
  const [[x, y]] = aligned(a, b);
  return (x > y) - (x < y);
}

const greater = (a, b) => (compare(a, b) < 0 ? b : a);
const lesser = (a, b) => (compare(a, b) < 0 ? a : b);

/** How far `value` lies from `low` towards `high`: 0 to 1. */
function share(value, low, high) {
  const [[x, from, to]] = aligned(value, low, high);
  return to === from ? 0 : Number(((x - from) * 100000n) / (to - from)) / 100000;
}

/** Evenly spaced round numbers that enclose all of `values`, with a little room on each side. */
function ticksAround(values) {
  const [[low, high], places] = aligned(values.reduce(lesser), values.reduce(greater));
  const span = high - low || high || 1n;
  const power = 10n ** BigInt(String(span / 5n).length - 1);
  const step = [1n, 2n, 5n, 10n].map((n) => n * power).find((size) => size * 5n >= span);
  const ticks = [];
  for (let tick = low && ((low - 1n) / step) * step; tick <= high + step; tick += step) {
    ticks.push(decimal(tick, places));
  }
  return ticks;
}
