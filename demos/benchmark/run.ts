// The benchmark itself. It needs no DOM, so the page and Node run the same code.

import { ZminError } from 'zmin';
import { type AdapterLabel, adapterOf } from '../shared/adapter.ts';
import { BatchTimer } from './batch-timer.ts';
import { type Comparison, comparePictures, type Picture } from './compare-pictures.ts';
import { BACKGROUND, viewpointAt } from './conditions.ts';
import type { Contender, Drawing } from './contender.ts';
import { ATOMIC_64_FEATURE } from './device.ts';
import { namesOf, type Plan } from './plan.ts';
import { type BenchmarkScene, type Size, titleOf, triangleCount } from './scene.ts';
import { spreadOf } from './statistics.ts';
import type { Setting, Table } from './study.ts';

export const WARM_UP_FRAMES = 2;
const PROFILED_FRAMES = 3;

/** One contender's frames of one scene. */
export interface Measurement {
  contender: Contender;
  scene: BenchmarkScene;
  /** The mean of each batch. */
  frameMilliseconds: number[];
  /** Medians, from frames of their own: timestamps slow a frame down. */
  passMilliseconds?: Record<string, number>;
  /** With the first contender's picture of the same scene. */
  comparison?: Comparison;
}

export interface SceneResult {
  scene: BenchmarkScene;
  triangles: number;
  /** The first contender's. */
  picture: Picture;
  /** All that took turns together, those that a goal brought in from another scene last. */
  measurements: Measurement[];
}

export interface Results {
  adapter: AdapterLabel;
  has64BitAtomics: boolean;
  size: Size;
  frames: number;
  scenes: SceneResult[];
  /** What the studies found. */
  findings?: Table[];
}

interface Entrant {
  measurement: Measurement;
  drawing: Drawing;
  timer: BatchTimer;
}

function hostsOf({ baselines }: BenchmarkScene, contenders: Contender[]): Contender[] {
  return contenders.filter(
    ({ name, isZmin, simplifies }) => isZmin || (baselines?.includes(name) ?? !simplifies),
  );
}

function lineUp(scene: BenchmarkScene, contenders: Contender[]): Measurement[] {
  const guests = scene.goals.flatMap(({ scene: other, contender: name }) => {
    const baselines = contenders.filter((found) =>
      name === undefined ? found.isZmin && !found.isOtherBuild : found.name === name,
    );
    return other ? baselines.map((contender) => ({ contender, scene: other })) : [];
  });
  const hosts = hostsOf(scene, contenders).map((contender) => ({ contender, scene }));
  return [...hosts, ...guests].map((entry) => ({ ...entry, frameMilliseconds: [] }));
}

/** A round is one batch of each, so a machine that slows down slows all alike. Another one starts each round. */
async function takeTurns(entrants: Entrant[], { frames, size }: Plan): Promise<void> {
  for (let round = 0; round < WARM_UP_FRAMES + frames; round++) {
    for (let turn = 0; turn < entrants.length; turn++) {
      const { measurement, drawing, timer } = entrants[(round + turn) % entrants.length];
      const milliseconds = await timer.time((count) => {
        // Batches of any length end on the same frame, so that the pictures can be compared.
        for (let frame = round - count + 1; frame <= round; frame++)
          drawing.draw(viewpointAt(measurement.scene, frame, size));
        return drawing.finished();
      });
      if (round >= WARM_UP_FRAMES) measurement.frameMilliseconds.push(milliseconds);
    }
  }
}

async function profile(
  { contender, scene }: Measurement,
  { device, assets }: Setting,
  size: Size,
): Promise<Record<string, number> | undefined> {
  if (!contender.timePasses || scene.trianglePixels || !device.features.has('timestamp-query'))
    return undefined;
  const viewpoints = Array.from({ length: WARM_UP_FRAMES + PROFILED_FRAMES }, (_, i) =>
    viewpointAt(scene, i, size),
  );
  const frames = (await contender.timePasses(device, await scene.load(assets, size), viewpoints)).slice(
    WARM_UP_FRAMES,
  );
  const passes = new Set(frames.flatMap(Object.keys));
  return Object.fromEntries(
    [...passes].map((pass) => [pass, spreadOf(frames.map((frame) => frame[pass] ?? 0)).median]),
  );
}

async function runScene(scene: BenchmarkScene, plan: Plan, setting: Setting): Promise<SceneResult> {
  const { device, assets, onProgress } = setting;
  const { size } = plan;
  const title = titleOf(scene);
  const measurements = lineUp(scene, plan.contenders);
  const entrants: Entrant[] = [];
  try {
    onProgress(`${title}: loading`);
    for (const measurement of measurements) {
      const drawing = await measurement.contender.prepare(
        device,
        await measurement.scene.load(assets, size),
        size,
      );
      entrants.push({ measurement, drawing, timer: new BatchTimer() });
    }

    onProgress(`${title}: timing frames`);
    await takeTurns(entrants, plan);

    onProgress(`${title}: comparing pictures and timing passes`);
    const picture = { width: size.width, pixels: await entrants[0].drawing.readPixels() };
    for (const { measurement, drawing } of entrants.filter(
      (entrant) => entrant.measurement.scene === scene,
    )) {
      measurement.passMilliseconds = await profile(measurement, setting, size);
      if (measurement === measurements[0]) continue;
      const other = { width: size.width, pixels: await drawing.readPixels() };
      measurement.comparison = comparePictures(picture, other, BACKGROUND, scene.lodError);
    }
    return { scene, triangles: triangleCount(await scene.load(assets, size)), picture, measurements };
  } finally {
    for (const { drawing } of entrants) drawing.destroy();
  }
}

export async function runBenchmark(plan: Plan, setting: Setting): Promise<Results> {
  const { device } = setting;
  const contenders = plan.contenders.filter((contender) => contender.runsOn(device));
  if (contenders.length === 0) throw new ZminError('argument', `${namesOf(plan.contenders)} cannot run here`);

  const drawn = plan.scenes.filter((scene) => hostsOf(scene, contenders).length > 0);
  if (drawn.length + plan.studies.length === 0) {
    throw new ZminError('argument', `${namesOf(contenders)} cannot draw ${namesOf(plan.scenes)}`);
  }

  const findings: Table[] = [];
  for (const study of plan.studies) {
    setting.onProgress(`${study.name}: measuring`);
    findings.push(await study.run(setting));
  }
  const scenes: SceneResult[] = [];
  for (const scene of drawn) scenes.push(await runScene(scene, { ...plan, contenders }, setting));
  return {
    adapter: adapterOf(device),
    has64BitAtomics: device.features.has(ATOMIC_64_FEATURE),
    size: plan.size,
    frames: plan.frames,
    scenes,
    findings,
  };
}
