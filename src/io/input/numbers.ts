/** A place in ASCII text. The text must end in a byte that no number contains, such as a line end. */
export interface Cursor {
  bytes: Uint8Array;
  position: number;
}

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const NINE = 0x39;
const UPPER_E = 0x45;
const LOWER_E = 0x65;

/** 1e22 is the last power of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const EXACT_DIGITS = 15;

const decoder = new TextDecoder();

/** Reads digits with an optional sign. If there are none, returns NaN and leaves the cursor alone. */
export function scanInteger(cursor: Cursor): number {
  const { bytes } = cursor;
  let at = cursor.position;
  const sign = bytes[at];
  if (sign === MINUS || sign === PLUS) at++;

  const firstDigit = at;
  let value = 0;
  for (let byte = bytes[at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) {
    value = 10 * value + (byte - ZERO);
  }
  if (at === firstDigit) return NaN;
  cursor.position = at;
  return sign === MINUS ? -value : value;
}

/**
 * Reads a decimal number, rounded exactly as `Number` rounds it, or returns NaN if there is none.
 * When both the digits and the power of ten are exact doubles, one operation rounds correctly
 * (Clinger's fast path).
 */
export function scanDecimal(cursor: Cursor): number {
  const { bytes, position: start } = cursor;
  let at = start;
  const sign = bytes[at];
  if (sign === MINUS || sign === PLUS) at++;

  const firstDigit = at;
  let digits = 0;
  let power = 0;
  let byte = bytes[at];
  for (; byte >= ZERO && byte <= NINE; byte = bytes[++at]) digits = 10 * digits + (byte - ZERO);
  const wholeDigitCount = at - firstDigit;
  if (byte === POINT) {
    for (byte = bytes[++at]; byte >= ZERO && byte <= NINE; byte = bytes[++at], power--) {
      digits = 10 * digits + (byte - ZERO);
    }
  }
  if (wholeDigitCount === 0 && power === 0) return NaN;

  cursor.position = at;
  if (byte === LOWER_E || byte === UPPER_E) {
    cursor.position++;
    power += scanInteger(cursor);
    if (Number.isNaN(power)) return NaN;
  }

  if (digits > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) {
    return Number(decoder.decode(bytes.subarray(start, cursor.position)));
  }
  const magnitude = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power];
  return sign === MINUS ? -magnitude : magnitude;
}

/**
 * Reads the rest of a line into `numbers`, if it is nothing but spaces and short decimals without exponents,
 * and counts them. Otherwise returns -1 and leaves the cursor alone. Nearly every line is such, and one
 * loop over it is much faster than a call for each number, which has to box its result.
 */
export function scanPlainLine(cursor: Cursor, numbers: Float64Array): number {
  const { bytes } = cursor;
  let at = cursor.position;
  let byte = bytes[at];
  for (let count = 0; ; count++) {
    while (byte === SPACE) byte = bytes[++at];
    if (byte === LF || byte === CR) {
      cursor.position = at;
      return count;
    }
    const isNegative = byte === MINUS;
    if (isNegative) byte = bytes[++at];
    const start = at;
    let digits = 0;
    let point = -1;
    for (; ; byte = bytes[++at]) {
      if (byte >= ZERO && byte <= NINE) digits = 10 * digits + (byte - ZERO);
      else if (byte === POINT && point < 0 && at > start) point = at;
      else break;
    }
    const isAtEnd = byte === SPACE || byte === LF || byte === CR;
    if (!isAtEnd || at === start || at - start > EXACT_DIGITS || count === numbers.length) return -1;
    if (point >= 0) digits /= POWERS_OF_TEN[at - point - 1];
    numbers[count] = isNegative ? -digits : digits;
  }
}

/** The other ways in which programs print a number: "1,5", "1.5D+03", "1.5f", "nan", "-1.#INF00". */
export function parseUnusualNumber(word: string): number | undefined {
  const text = word.toLowerCase().replaceAll('\u2212', '-').replace(',', '.');
  if (/^[-+]?(\d+(\.\d*)?|\.\d+)([ed][-+]?\d+)?f?$/.test(text)) {
    return Number.parseFloat(text.replace('d', 'e'));
  }
  if (/^[-+]?(inf|infinity|\u221e|1\.#inf0*(e\+0+)?)$/.test(text)) {
    return text.startsWith('-') ? -Infinity : Infinity;
  }
  if (/^[-+]?(nan(\(\w*\))?|1\.#(ind|[qs]nan)0*(e\+0+)?)$/.test(text)) return NaN;
  return undefined;
}
