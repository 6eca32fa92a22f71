import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { drawSvg } from '../../src/drawing/index.ts';
import { loadModel, Scene } from '../../src/index.ts';
import { readStepStructure } from '../../src/io/cad/step-structure.ts';
import { measureModel } from '../../src/io/measure-model.ts';
import { fitCamera } from '../../src/viewing/index.ts';
import { cadSample } from '../support/cad-samples.ts';
import { failure, near, read } from './support.ts';

const outline = ({ name, children }) =>
  children.length > 0 ? `${name}(${children.map(outline).join(' ')})` : name;
const stepOf = (entities) =>
  `ISO-10303-21;\nHEADER;\nENDSEC;\nDATA;\n${entities}\nENDSEC;\nEND-ISO-10303-21;\n`;
const productOf = (id, name = `p${id}`) =>
  `#${id}1=PRODUCT('','${name}','',());#${id}2=PRODUCT_DEFINITION_FORMATION('','',#${id}1);#${id}0=PRODUCT_DEFINITION('','',#${id}2,$);`;
const useOf = (id, parent, child) =>
  `#${id}=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#${parent}0,#${child}0,$);`;

test('an assembly keeps its tree, its names and its colours, and has each part once', async () => {
  const contents = await read(cadSample('cax-if/as1-oc-214.stp'));
  const bolted = 'nut-bolt-assembly(bolt nut)';
  const bracket = `l-bracket-assembly(${bolted} ${bolted} ${bolted} l-bracket)`;
  expect(outline(contents.root)).toBe(`(as1(rod-assembly(nut nut rod) ${bracket} plate ${bracket}))`);
  expect([contents.meshes.length, contents.unit]).toEqual([5, 'mm']);
  // The plate is 180 by 150, and the rod of 200 sticks out at both of its ends.
  const { objects, bounds } = measureModel(contents);
  expect([objects, bounds.min, bounds.max]).toEqual([18, near([-10, 0, -4]), near([190, 150, 80])]);
  expect(contents.meshes[0].materials[0].baseColor).toEqual([1, 0, 0, 1]);
});

test.each([
  ['cube-units/cube-in.step', 'mm', 1000],
  ['cube-units/cube-m.step', 'm', 1],
  ['cube-10x10mm/Cube 10x10.igs', 'mm', 10],
])('%s is in its own unit', async (name, unit, side) => {
  const contents = await read(cadSample(name));
  expect([contents.unit, measureModel(contents).area / side ** 2]).toEqual([unit, expect.closeTo(6, 6)]);
});

describe('a cube of 10 with one edge rounded to a radius of 5', () => {
  const file = cadSample('rounded-cube/rounded-cube.step');

  test('is as near to its surface as is asked', async () => {
    const area = 600 - 2 * (25 - (25 * Math.PI) / 4) - 10 * (10 - (5 * Math.PI) / 2);
    const errorAt = async (tolerance) => area - measureModel(await read(file, { tolerance })).area;
    expect(await errorAt(1)).toBeGreaterThan(0.02);
    expect(await errorAt(0.0001)).toBeCloseTo(0, 2);
  });

  test('is drawn with the borders of the rounding, though it has no crease there', async () => {
    const scene = new Scene();
    scene.add(await loadModel(file));
    const camera = fitCamera(scene.bounds, { aspect: 1, eye: [40, 31, 23], orthoHeight: 30 });
    const svg = drawSvg(scene, {
      camera,
      width: 300,
      height: 300,
      cull: 'both',
      lines: { silhouette: false },
    });
    expect(/class="material".*?<\/g>/s.exec(svg)[0].match(/<path/g).length).toBe(2);
  });
});

test('reading leaves the thread free, and ends when it is cancelled', async () => {
  const reading = new AbortController();
  const outcome = read(cadSample('cax-if/as1-oc-214.stp'), { signal: reading.signal });
  setTimeout(() => reading.abort('enough'), 150);
  await expect(outcome).rejects.toBe('enough');
});

test('names may be in any script, and may hold what ends a statement', () => {
  const name = "\\X2\\87BA4E1D\\X0\\ \\X\\E9; it''s /* #1 */";
  const { products } = readStepStructure(stepOf(`/* it's a comment; */${productOf(1, name)}`));
  expect(products.map((product) => product.name)).toEqual(["螺丝 é; it's /* #1 */"]);
});

describe('a bad file', () => {
  test('is cut short, or no geometry, or refers to others', async () => {
    expect(await failure(readFileSync(cadSample('cax-if/as1-oc-214.stp')).subarray(0, 9000))).toContain(
      'cut short',
    );
    expect(await failure(stepOf('#1=WHAT((;'))).toMatch(/cannot read this STEP file|no faces/);
    expect(await failure(cadSample('cax-if/s1-c5-214/FOOT.stp'))).toContain(
      'other files, which are not read: "FOOT_FRONT_000.stp"',
    );
  });

  test('is refused before its parts are multiplied', async () => {
    const levels = Array.from(
      { length: 20 },
      (_, i) => productOf(i + 1) + useOf(`${i + 1}3`, i + 1, i + 2) + useOf(`${i + 1}4`, i + 1, i + 2),
    );
    expect(await failure(stepOf(levels.join('\n')))).toContain('its 1048575 parts ask for');
    expect(await failure(stepOf(productOf(1) + useOf(13, 1, 1)))).toContain('"p1" contains itself');
  });
});
