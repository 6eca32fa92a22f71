// Times one scene. Every contender begins and ends on frame 0, so its two pictures of that can be compared with
// each other and with those of the rest.

import { comparePictures, countDifferingPixels, hashOf, type Picture } from './compare-pictures.ts';
import { BACKGROUND, viewpointAt } from './conditions.ts';
import type { Contender, Drawing } from './contender.ts';
import { type Entry, lineUp } from './line-up.ts';
import { memoized } from './memoized.ts';
import type { Plan } from './plan.ts';
import type { Measurement, SceneResult } from './results.ts';
import { type BenchmarkScene, type Size, titleOf, triangleCount } from './scene.ts';
import { spreadOf } from './statistics.ts';
import { millisecondsOf, type Setting } from './study.ts';
import { type Player, takeTurns } from './take-turns.ts';

export const WARM_UP_FRAMES = 2;
const PROFILED_FRAMES = 3;

interface Entrant extends Entry {
  drawing: Drawing;
  startMilliseconds: number;
  firstPicture: Picture;
  frameMilliseconds: number[];
}

export interface SceneRun {
  result: SceneResult;
  /** The first contender's, if any could draw. */
  picture?: Picture;
  failures: string[];
}

async function pictureOf(drawing: Drawing, { width }: Size): Promise<Picture> {
  return { width, pixels: await drawing.readPixels() };
}

async function enter({ contender, scene }: Entry, { device, assets }: Setting, size: Size): Promise<Entrant> {
  const drawing = await contender.prepare(device, await scene.load(assets, size), size);
  try {
    const viewpoint = viewpointAt(scene, 0, size);
    const startMilliseconds = await millisecondsOf(() => {
      if (drawing.start) return drawing.start(viewpoint);
      drawing.draw(viewpoint);
      return drawing.finished();
    });
    const firstPicture = await pictureOf(drawing, size);
    return {
      contender,
      scene,
      drawing,
      startMilliseconds,
      firstPicture,
      frameMilliseconds: [],
    };
  } catch (error) {
    drawing.destroy();
    throw error;
  }
}

function playerOf({ contender, scene, drawing }: Entrant, size: Size): Player {
  return {
    family: contender.family,
    drawFrames(first, last) {
      for (let frame = first; frame <= last; frame++) drawing.draw(viewpointAt(scene, frame, size));
      return drawing.finished();
    },
  };
}

async function profile(
  { contender, scene }: Entry,
  { device, assets }: Setting,
  size: Size,
): Promise<Record<string, number> | undefined> {
  if (!contender.timePasses || !device.features.has('timestamp-query')) return undefined;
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

async function measurementOf(entrant: Entrant, lastPicture: Picture): Promise<Measurement> {
  const { contender, scene, drawing, frameMilliseconds, startMilliseconds, firstPicture } = entrant;
  return {
    contender: contender.name,
    family: contender.family,
    scene: titleOf(scene),
    frameMilliseconds,
    meshMilliseconds: drawing.meshMilliseconds,
    startMilliseconds,
    differingPixels: countDifferingPixels(firstPicture, lastPicture),
    pictureHash: await hashOf(lastPicture),
  };
}

async function examine(
  entrants: Entrant[],
  scene: BenchmarkScene,
  plan: Plan,
  setting: Setting,
): Promise<Measurement[]> {
  const referenceBy = memoized(async (contender: Contender) => {
    const entrant = await enter({ contender, scene }, setting, plan.size);
    entrant.drawing.destroy();
    return entrant;
  });
  const measurements: Measurement[] = [];
  for (const entrant of entrants) {
    const picture = await pictureOf(entrant.drawing, plan.size);
    const measurement = await measurementOf(entrant, picture);
    measurements.push(measurement);
    if (entrant.scene !== scene) continue;
    if (plan.timesPasses) measurement.passMilliseconds = await profile(entrant, setting, plan.size);
    const { reference: drawer } = entrant.contender;
    const reference = drawer ? await referenceBy(drawer) : entrants[0];
    if (reference === entrant) continue;
    const comparison = comparePictures(reference.firstPicture, picture, BACKGROUND, scene.lodError);
    measurement.comparison = { reference: reference.contender.name, ...comparison };
  }
  return measurements;
}

export async function runScene(scene: BenchmarkScene, plan: Plan, setting: Setting): Promise<SceneRun> {
  const title = titleOf(scene);
  const entrants: Entrant[] = [];
  const failures: string[] = [];
  setting.onProgress(`${title}: loading`);
  const triangles = triangleCount(await scene.load(setting.assets, plan.size));
  try {
    for (const entry of lineUp(scene, plan.contenders)) {
      setting.onProgress(`${title}: preparing ${entry.contender.name}`);
      // What goes wrong on a visitor's GPU is a finding, so the others carry on.
      await enter(entry, setting, plan.size).then(
        (entrant) => entrants.push(entrant),
        ({ message }: Error) => failures.push(`${entry.contender.name} could not draw ${title}: ${message}`),
      );
    }
    setting.onProgress(`${title}: timing frames`);
    const times = await takeTurns(
      entrants.map((entrant) => playerOf(entrant, plan.size)),
      plan.frames,
    );
    for (const [i, entrant] of entrants.entries()) entrant.frameMilliseconds = times[i];

    setting.onProgress(`${title}: examining the pictures`);
    const measurements = await examine(entrants, scene, plan, setting);
    const goals = scene.goals.map((goal) => ({ ...goal, scene: goal.scene && titleOf(goal.scene) }));
    return {
      result: { scene: title, trianglePixels: scene.trianglePixels, triangles, goals, measurements },
      picture: entrants.find((entrant) => entrant.scene === scene)?.firstPicture,
      failures,
    };
  } finally {
    for (const { drawing } of entrants) drawing.destroy();
  }
}
