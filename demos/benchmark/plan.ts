import { ZminError } from 'zmin';
import { HEIGHT, WIDTH } from './conditions.ts';
import type { Contender } from './contender.ts';
import { pipeline } from './contenders/pipeline.ts';
import { pipelineWithLevels } from './contenders/pipeline-with-levels.ts';
import { THREE_CONTENDERS, zminInThree } from './contenders/three.ts';
import { baselineBuild, type ZminBuild, zmin, zmin32 } from './contenders/zmin.ts';
import { type BenchmarkScene, type Named, type Size, titleOf } from './scene.ts';
import { assembly } from './scenes/assembly.ts';
import { crowd } from './scenes/crowd.ts';
import { closeUp, dragon } from './scenes/dragon.ts';
import { field, horizon, wideField } from './scenes/field.ts';
import { parts } from './scenes/parts.ts';
import { room } from './scenes/room.ts';
import { sweep } from './scenes/sweep.ts';
import { terrain } from './scenes/terrain.ts';
import {
  crowdInThree,
  crowdWithMover,
  dragonDrawing,
  dragonFourSamples,
  dragonStudio,
  fieldDrawing,
} from './scenes/variations.ts';
import { build } from './studies/build.ts';
import { cloud } from './studies/cloud.ts';
import { memory } from './studies/memory.ts';
import { scaling } from './studies/scaling.ts';
import type { Study } from './study.ts';

export const SCENES = [
  dragon,
  closeUp,
  crowd,
  assembly,
  room,
  parts,
  field,
  wideField,
  horizon,
  terrain,
  crowdInThree,
  crowdWithMover,
  dragonDrawing,
  fieldDrawing,
  dragonFourSamples,
  dragonStudio,
  ...sweep,
];
export const CONTENDERS = [zmin, zmin32, zminInThree, pipeline, pipelineWithLevels, ...THREE_CONTENDERS];
export const STUDIES = [scaling, build, memory, cloud];
const MIN_SIDE_PIXELS = 64;
const MAX_SIDE_PIXELS = 4096;

/** What the user asked for, by flags or by URL parameters. Lists are separated by commas. */
export interface Choices {
  scenes?: string;
  studies?: string;
  contenders?: string;
  frames?: string;
  size?: string;
  passes?: string;
}

export interface Plan {
  scenes: BenchmarkScene[];
  studies: Study[];
  contenders: Contender[];
  size: Size;
  /** Timed batches of frames, for each contender in each scene. Left out, a slow scene has fewer. */
  frames?: number;
  timesPasses: boolean;
}

export function namesOf(items: { name: string }[]): string {
  return [...new Set(items.map(({ name }) => name))].join(', ');
}

/** Without a list, all that are not slow. */
function chosen<Item extends Named & { isSlow?: boolean }>(
  items: Item[],
  list: string | undefined,
  kind: string,
): Item[] {
  if (list === undefined) return items.filter(({ isSlow }) => !isSlow);
  const names = list.split(',').map((name) => name.trim());
  const isCalled = (item: Item, name: string): boolean => name === item.name || name === titleOf(item);
  const unknown = names.find((name) => !items.some((item) => isCalled(item, name)));
  if (unknown !== undefined) {
    throw new ZminError(
      'argument',
      `there is no ${kind} ${JSON.stringify(unknown)}: choose from ${namesOf(items)}`,
    );
  }
  return items.filter((item) => names.some((name) => isCalled(item, name)));
}

function sizeOf(text = `${WIDTH}x${HEIGHT}`): Size {
  const [, width, height] = (/^(\d+)x(\d+)$/i.exec(text) ?? []).map(Number);
  if ([width, height].every((side) => side >= MIN_SIDE_PIXELS && side <= MAX_SIDE_PIXELS))
    return { width, height };
  throw new ZminError(
    'argument',
    `size must be like 1280x720, each side from ${MIN_SIDE_PIXELS} to ${MAX_SIDE_PIXELS}, not ${JSON.stringify(text)}`,
  );
}

function framesOf(text: string | undefined): number | undefined {
  if (text === undefined) return undefined;
  if (Number.isInteger(Number(text)) && Number(text) >= 1) return Number(text);
  throw new ZminError('argument', `frames must be a whole number, at least 1, not ${JSON.stringify(text)}`);
}

function timesPasses(text = 'yes'): boolean {
  if (text === 'yes' || text === 'no') return text === 'yes';
  throw new ZminError('argument', `passes must be yes or no, not ${JSON.stringify(text)}`);
}

/** What the user brought. */
export interface Extras {
  baseline?: ZminBuild;
  model?: BenchmarkScene;
}

export function planOf(choices: Choices, { baseline, model }: Extras = {}): Plan {
  // Naming only scenes, or a model, leaves the studies out, and the other way round.
  const isUnnamed = (list: string | undefined): boolean =>
    list === undefined && (choices.scenes ?? choices.studies ?? model) !== undefined;
  const builds = baseline ? [baselineBuild(baseline)] : [];
  return {
    scenes: [
      ...(model ? [model] : []),
      ...(isUnnamed(choices.scenes) ? [] : chosen(SCENES, choices.scenes, 'scene')),
    ],
    studies: isUnnamed(choices.studies) ? [] : chosen(STUDIES, choices.studies, 'study'),
    // Another build takes part whether it is named or not.
    contenders: [
      ...new Set([...chosen([...CONTENDERS, ...builds], choices.contenders, 'contender'), ...builds]),
    ],
    size: sizeOf(choices.size),
    frames: framesOf(choices.frames),
    timesPasses: timesPasses(choices.passes),
  };
}
