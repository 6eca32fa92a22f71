// Damaged files of the formats whose parsers are ours. Each is read, or refused in one line.

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { readStepStructure } from '../../src/io/cad/step-structure.ts';
import { loadModel } from '../../src/io/loading/load-model.ts';
import { cadSample } from '../support/cad-samples.ts';
import { toBytes } from './support.ts';
import { SQUARE_OBJ, zipOf } from './write-archives.ts';
import { writeBinaryOff } from './write-formats.ts';

const RUNS = { seed: 20_261_225, numRuns: 150 };
const WORDS = [
  '',
  '"',
  '<',
  '>',
  '-1',
  '1e999',
  '99999999999',
  'NaN',
  ' ',
  '#',
  "'",
  ';',
  '/*',
  '\xff\xff\xff\xff',
  '\0\0\0\0',
];
const EDITS = fc.array(fc.tuple(fc.nat(1e6), fc.nat(6), fc.constantFrom(...WORDS)), {
  minLength: 1,
  maxLength: 3,
});
const reported = (name) => readFileSync(new URL(`../fixtures/reported/${name}`, import.meta.url));

function edited(file, edits) {
  let text = Buffer.from(toBytes(file)).toString('latin1');
  for (const [place, length, word] of edits) {
    const at = (place * 7919) % text.length;
    text = text.slice(0, at) + word + text.slice(at + (length || word.length));
  }
  return new Uint8Array(Buffer.from(text, 'latin1'));
}

/** Damages the models within, so that the checksums still hold. */
const withEditedParts = (name) => (edits) =>
  zipOf(
    Object.fromEntries(
      Object.entries(unzipSync(reported(name))).map(([path, bytes]) => [
        path,
        path.endsWith('.model') ? edited(bytes, edits) : bytes,
      ]),
    ),
  );

test.each([
  ['a zip', (edits) => edited(reported('download.zip'), edits)],
  ["a slicer's 3MF", withEditedParts('slicer-project.3mf')],
  ['a coloured 3MF', withEditedParts('colour-group.3mf')],
  [
    'a binary OFF',
    (edits) =>
      edited(
        writeBinaryOff(
          'OFF',
          [
            [0, 0, 0],
            [1, 0, 0],
            [0, 1, 0],
          ],
          [
            [
              [0, 1, 2],
              [1, 0, 0],
            ],
          ],
        ),
        edits,
      ),
  ],
  ['a splat', (edits) => edited(reported('splat-colours.ply'), edits)],
  ['an OBJ with smoothing groups', (edits) => edited(`s 1\n${SQUARE_OBJ}s off\nf 1 2 3\nl 1 2\n`, edits)],
])('%s', async (_, make) => {
  let refusals = 0;
  await fc.assert(
    fc.asyncProperty(EDITS, async (edits) => {
      const outcome = await loadModel(make(edits), { smoothingGroups: true, levelsOfDetail: false }).catch(
        (error) => error,
      );
      if (!(outcome instanceof Error)) return;
      expect(outcome).toMatchObject({
        kind: 'file',
        message: expect.stringMatching(/^model\P{Cc}{1,300}$/u),
      });
      refusals++;
    }),
    RUNS,
  );
  expect(refusals).toBeGreaterThan(10);
});

test("a STEP file's structure", () => {
  const file = readFileSync(cadSample('cax-if/s1_pe_214/tail_asm.stp'));
  fc.assert(
    fc.property(
      EDITS,
      (edits) => readStepStructure(Buffer.from(edited(file, edits)).toString('latin1')).products.length <= 4,
    ),
    RUNS,
  );
});
