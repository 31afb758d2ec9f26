// Each function writes ASCII at `at` and returns where it ends. It may scribble on up to three bytes past that end.

const ZERO = 0x30;
const LETTER_E = 0x65;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const BILLION = 1e9;
/** Returned for a value that has to be formatted the slow way. */
export const UNWRITTEN = -1;

/** The four digits of each number below 10,000, as a little-endian word. */
const QUADS = new Int32Array(10_000);
for (let n = 0; n < QUADS.length; n++) {
  QUADS[n] = 0x30303030 + ((n / 1000) | 0) + (((n / 100) % 10) << 8) + (((n / 10) % 10) << 16) + ((n % 10) << 24);
}

export const twoDigits = (value: number) => QUADS[value]! >> 16;

/** The last `count` digits, from one to four, of a number below 10,000. */
export function putDigits(view: DataView, at: number, value: number, count: number): number {
  view.setInt32(at, QUADS[value]! >> (32 - 8 * count), true);
  return at + count;
}

function putEightDigits(view: DataView, at: number, value: number): number {
  const high = (value / 10_000) | 0;
  view.setInt32(at, QUADS[high]!, true);
  view.setInt32(at + 4, QUADS[value - high * 10_000]!, true);
  return at + 8;
}

export function putNineDigits(view: DataView, at: number, value: number): number {
  const first = (value / 100_000_000) | 0;
  view.setUint8(at, ZERO + first);
  return putEightDigits(view, at + 1, value - first * 100_000_000);
}

const putShort = (view: DataView, at: number, value: number) =>
  putDigits(view, at, value, value < 100 ? (value < 10 ? 1 : 2) : value < 1000 ? 3 : 4);

/** A whole number from 0 to 2^53. */
export function putWhole(view: DataView, at: number, value: number): number {
  if (value < 10_000) return putShort(view, at, value | 0);
  if (value < 100_000_000) {
    const high = ((value | 0) / 10_000) | 0;
    return putDigits(view, putShort(view, at, high), (value | 0) - high * 10_000, 4);
  }
  const high = Math.floor(value / 100_000_000);
  return putEightDigits(view, putWhole(view, at, high), (value - high * 100_000_000) | 0);
}

export function putSign(view: DataView, at: number, value: number): number {
  if (value >= 0) return at;
  view.setUint8(at, MINUS);
  return at + 1;
}

/** The billions in a long, rounded down, worked out from its two halves with no bigint. */
export function billionsOf(high: number, low: number): number {
  const estimate = Math.floor((high * 2 ** 32 + (low >>> 0)) / BILLION);
  const rest = restOf(low, estimate);
  return rest < 0 ? estimate - 1 : rest >= BILLION ? estimate + 1 : estimate;
}

/** What is left of a long after its billions. That fits in 32 bits, so the low half is enough to find it. */
export const restOf = (low: number, billions: number) => (low - Math.imul(billions, BILLION)) | 0;

function trimZeros(view: DataView, end: number): number {
  while (view.getUint8(end - 1) === ZERO) end--;
  return end;
}

/** A finite number, exactly as `String` writes it. */
export function putNumber(view: DataView, start: number, value: number): number {
  const at = putSign(view, start, value);
  const size = Math.abs(value);
  const whole = Math.floor(size);
  if (whole === size) return size < 1e15 ? putWhole(view, at, size) : UNWRITTEN;
  // Two decimals of up to 15 digits never read as the same number, so one that reads back as this is the shortest.
  const scaled = Math.floor(size * 10_000 + 0.5);
  if (scaled / 10_000 !== size || size >= 1e11) return putLongFraction(view, at, size);
  const point = putWhole(view, at, whole);
  view.setUint8(point, POINT);
  return trimZeros(view, putDigits(view, point + 1, (scaled - whole * 10_000) | 0, 4));
}

/** Each power of ten as the nearest float, and what that lacks. Up to 10^22 it lacks nothing. */
export const POWERS_OF_TEN = Float64Array.from({ length: 45 }, (_, power) => Number(10n ** BigInt(power)));
const POWER_ERRORS = POWERS_OF_TEN.map((scale, power) => Number(10n ** BigInt(power) - BigInt(scale)));
/** For each binary exponent from this one, half of the distance between neighbouring floats. */
const LEAST_EXPONENT = -90;
const HALF_GAPS = Float64Array.from({ length: 140 }, (_, i) => Number(1n << BigInt(i)) / Number(1n << 143n));
/** Multiplying by this splits a float into two halves whose products are exact (Dekker, 1971). */
const SPLITTER = 2 ** 27 + 1;
/** A distance this close to a boundary is left to `String`, whose arithmetic is exact. */
const DOUBT = 1e-6;
const FLOAT = new Float64Array(1);
const FLOAT_HALVES = new Int32Array(FLOAT.buffer);

/** What rounding took from `product`, which is `a * b`. */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * A positive number that is not whole. It is scaled, exactly, to 17 digits before the point. The shortest decimal that
 * reads back the same is then the nearest multiple of 100, 10 or 1 that lies within half a gap of it.
 */
function putLongFraction(view: DataView, at: number, size: number): number {
  if (size < 1e-27 || size >= 1e15) return UNWRITTEN;
  FLOAT[0] = size;
  const exponent = (FLOAT_HALVES[1]! >> 20) - 1023;
  // Below a power of two the gap is narrower, which the search does not allow for.
  if (FLOAT_HALVES[0] === 0 && FLOAT_HALVES[1]! << 12 === 0) return UNWRITTEN;
  // 1233 / 4096 is the logarithm of 2, so this is right or one too many.
  let places = 16 - ((exponent * 1233) >> 12);
  if (size * POWERS_OF_TEN[places]! >= 1e17) places--;
  const scale = POWERS_OF_TEN[places]!;
  const scaled = size * scale;
  const reach = HALF_GAPS[exponent - LEAST_EXPONENT]! * scale;

  let head = Math.floor(scaled / 1e8);
  const exactTail = scaled - head * 1e8 + productError(size, scale, scaled) + size * POWER_ERRORS[places]!;
  let tail = 0;
  for (let unit = 100; unit >= 1; unit /= 10) {
    tail = Math.floor(exactTail / unit + 0.5) * unit;
    const distance = Math.abs(tail - exactTail);
    if (distance > reach + DOUBT) continue;
    if (distance > reach - DOUBT || distance > unit / 2 - DOUBT) return UNWRITTEN;
    break;
  }
  const carry = Math.floor(tail / 1e8);
  head += carry;
  tail -= carry * 1e8;
  if (head < 1e8 || head >= BILLION) return UNWRITTEN;

  const wholeDigits = 17 - places;
  if (wholeDigits > -6) return putDecimal(view, at, head | 0, tail | 0, wholeDigits);
  const end = putDecimal(view, at, head | 0, tail | 0, 1);
  const marker = view.getUint8(end - 1) === POINT ? end - 1 : end;
  view.setUint8(marker, LETTER_E);
  view.setUint8(marker + 1, MINUS);
  return putShort(view, marker + 2, 1 - wholeDigits);
}

/** Nine digits and then eight, with the point after `wholeDigits` of them and no zeros at the end. */
function putDecimal(view: DataView, at: number, head: number, tail: number, wholeDigits: number): number {
  // The digits go one place to the right, and those before the point then move back to make room for it.
  const first = wholeDigits > 0 ? at + 1 : at + 2 - wholeDigits;
  const end = putEightDigits(view, putNineDigits(view, first, head), tail);
  if (wholeDigits > 0) for (let i = at; i < at + wholeDigits; i++) view.setUint8(i, view.getUint8(i + 1));
  else for (let i = at; i < first; i++) view.setUint8(i, ZERO);
  view.setUint8(at + Math.max(wholeDigits, 1), POINT);
  return trimZeros(view, end);
}
