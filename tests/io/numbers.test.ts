import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseUnusualNumber, scanDecimal, scanPlainLine } from '../../src/io/input/numbers.ts';
import { toBytes } from './support.ts';

function expectSameAsNumber(text) {
  const cursor = { bytes: toBytes(`${text}\n`), position: 0 };
  expect(scanDecimal(cursor), text).toBe(Number(text));
  expect(cursor.position).toBe(text.length);
}

test('any decimal rounds to the same double as with Number', () => {
  const decimal = fc.stringMatching(/^[-+]?(\d{1,12}\.?\d{0,12}|\.\d{1,24})([eE][-+]?[0-3]?\d)?$/, {
    size: 'medium',
  });
  fc.assert(fc.property(decimal, expectSameAsNumber), { seed: 1, numRuns: 5000 });
});

test('a plain line gives the doubles of Number, and any other is left alone', () => {
  const words = fc.array(fc.stringMatching(/^-?\d{1,9}\.?\d{0,9}(e1|,5)?$/), { maxLength: 3 });
  const property = fc.property(words, (line) => {
    const cursor = { bytes: toBytes(`${line.join('  ')}\n`), position: 0 };
    const numbers = new Float64Array(3);
    const count = scanPlainLine(cursor, numbers);
    if (line.every((word) => /^-?[\d.]{1,15}$/.test(word)))
      expect([...numbers.slice(0, count)]).toEqual(line.map(Number));
    else expect([count, cursor.position]).toEqual([-1, 0]);
  });
  fc.assert(property, { seed: 7, numRuns: 2000 });
});

test('decimals at the limits of the fast path round as with Number', () => {
  const nearTwoTo53 = ['9007199254740991', '9007199254740993', '900719925474099.3', '0.9007199254740995'];
  const extremes = ['1e22', '3e23', '1e-23', '5e-324', '1e999', '-0', '0e999', `0.${'0'.repeat(400)}1e401`];
  for (const text of [...nearTwoTo53, ...extremes]) expectSameAsNumber(text);
});

test.each([
  ['-1,5e2', -150],
  ['1.5D+02', 150],
  ['2.5f', 2.5],
  ['\u22123', -3],
  ['-Infinity', -Infinity],
  ['1.#INF00', Infinity],
  ['-1.#IND00', NaN],
  ['-nan(ind)', NaN],
])('%s is %f', (word, value) => {
  expect(parseUnusualNumber(word)).toBe(value);
});

test.each(['-', '.', '1e', '1e+', 'e5', '0x10', '1.2.3', '1,234.5', '1,234,567', 'info'])(
  '%s is no number',
  (word) => {
    expect(parseUnusualNumber(word)).toBeUndefined();
  },
);
