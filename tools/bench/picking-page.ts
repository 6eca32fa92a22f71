// What a pointer waits for. The picture is small, so that the time is that of reading back and not of drawing.

import { createMesh, createRenderer, lookAt, perspective, Scene } from 'zmin';
import { spreadOf } from '../../demos/benchmark/statistics.ts';
import { millisecondsOf, type Table } from '../../demos/benchmark/study.ts';

const SIDE = 64;
const ROUNDS = 21;

export default async function timePicking(): Promise<Table> {
  const renderer = await createRenderer({ width: SIDE, height: SIDE });
  const scene = new Scene();
  scene.add(await createMesh({ positions: [-1, -1, 0, 1, -1, 0, 0, 1, 0] }));
  const projection = perspective({ fovYDegrees: 45, aspect: 1, near: 0.1, far: 10 });

  async function pick(): Promise<void> {
    if (!(await renderer.pick(SIDE / 2, SIDE / 2))) throw new Error('the pick missed the triangle');
  }
  const rows: string[][] = [];
  for (const [name, wait] of Object.entries({ 'finished()': () => renderer.finished(), 'pick()': pick })) {
    const times: number[] = [];
    for (let round = 0; round <= ROUNDS; round++) {
      const view = lookAt([0.01 * round, 0, 3], [0, 0, 0], [0, 1, 0]);
      times.push(
        await millisecondsOf(() => {
          renderer.render(scene, { camera: { view, projection } });
          return wait();
        }),
      );
    }
    // The first round compiles the shaders.
    const { median, low, high } = spreadOf(times.slice(1));
    rows.push([`render() and ${name}`, median.toFixed(0), `${low.toFixed(0)} to ${high.toFixed(0)}`]);
  }
  renderer.destroy();
  return {
    title: 'A render and a pick',
    note: `Milliseconds for one triangle at ${SIDE}x${SIDE}, over ${ROUNDS} turns, on lavapipe (a software driver) in ${navigator.userAgent}.`,
    head: ['Calls', 'Median', 'Quartiles'],
    rows,
  };
}
