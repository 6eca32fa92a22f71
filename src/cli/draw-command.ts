import { basename } from 'node:path';
import { Command } from 'commander';
import { badArgument } from '../arguments.ts';
import { drawSheet, drawSvg, type SheetOptions } from '../drawing/index.ts';
import { ARRANGEMENTS, keysOf, MILLIMETRES_IN, PAPERS, SHEET_DEFAULTS } from '../drawing/sheet-layout.ts';
import { choice, Malformed, namesOf, unchecked } from '../option-table.ts';
import { CAMERA_FLAGS, cameraOf, LOOK_FLAGS, lookOf, READING_FLAGS } from '../render/options/flags.ts';
import { Scene } from '../scene/scene.ts';
import { Drafts } from './drafts.ts';
import { checkPaths, refuseOverwriting } from './files.ts';
import { ADAPTER, type Flags, MODEL_FORMATS, pathOf, withFlags } from './flags.ts';
import { interruptibly } from './leaving.ts';
import { loadModels } from './load-models.ts';
import { sceneOf } from './page/plain-model.ts';
import { report, showProgress } from './report.ts';

const EXAMPLES = `
Examples:
  zmin draw part.obj -o part.svg --view iso
  zmin draw part.obj -o section.svg --view right --clip -1,0,0,0 --cap --hidden none
  zmin draw part.obj -o sheet.svg --sheet A4 --arrangement first-angle --scale 1:2 --up 0,0,1`;

const SHEET_ONLY = ['arrangement', 'scale', 'unit'] as const;

function parsePaper(text: string): SheetOptions['paper'] {
  const named = keysOf(PAPERS).find((name) => name.toLowerCase() === text.toLowerCase());
  const sides = /^(\d+\.?\d*)x(\d+\.?\d*)$/i.exec(text);
  if (named) return named;
  if (sides) return [Number(sides[1]), Number(sides[2])];
  throw new Malformed(`Expected ${keysOf(PAPERS).join(', ')}, or millimetres such as 210x297.`);
}

function parseScale(text: string): number {
  const [drawn, real = 1, ...rest] = text.split(':').map(Number);
  if (rest.length > 0 || ![drawn, real].every((length) => length > 0 && length < Infinity)) {
    throw new Malformed('Expected a scale such as 1:2 or 5:1.');
  }
  return drawn / real;
}

const { cull, clipPlanes, cutaway, cap, capFill, hidden, creaseAngleDegrees, background, lodError, samples } =
  LOOK_FLAGS;

const DRAW_FLAGS = {
  Options: {
    output: pathOf('.svg', 'The drawing is an SVG').flag('-o, --output <file.svg>', 'the drawing', {
      isRequired: true,
    }),
  },
  Camera: CAMERA_FLAGS,
  Look: {
    ...{ cull, clipPlanes, cutaway, cap, capFill, hidden, creaseAngleDegrees },
    background: background.default('transparent'),
    title: unchecked().flag('--title <text>', "the drawing's title (default: the names of the files)"),
  },
  // So that one list of flags serves both commands. A drawing is exact, and needs no GPU.
  hidden: {
    style: choice(['drawing']).default('drawing').flag('--style <style>', 'what is drawn'),
    lodError,
    samples,
    adapter: ADAPTER,
  },
  Sheet: {
    sheet: unchecked(parsePaper).flag(
      '--sheet <paper>',
      `four views on ${keysOf(PAPERS).join(', ')}, or WxH in millimetres`,
      { conflicts: namesOf(CAMERA_FLAGS).filter((name) => name !== 'up') },
    ),
    arrangement: choice(keysOf(ARRANGEMENTS)).flag(
      '--arrangement <kind>',
      `of the views (default: ${SHEET_DEFAULTS.arrangement})`,
    ),
    scale: unchecked(parseScale).flag(
      '--scale <ratio>',
      'such as 1:2 (default: the largest usual one that fits)',
    ),
    unit: choice(keysOf(MILLIMETRES_IN)).flag(
      '--unit <unit>',
      `what a length of 1 in the models is (default: ${SHEET_DEFAULTS.unit})`,
    ),
  },
  Reading: READING_FLAGS,
};

type DrawFlags = Flags<typeof DRAW_FLAGS> & { output: string };

function svgOf(scene: Scene, flags: DrawFlags): string {
  const { title, sheet, arrangement, scale, unit, up } = flags;
  const look = { ...lookOf(flags), title };
  if (sheet) return drawSheet(scene, { ...look, paper: sheet, arrangement, scale, unit, up });
  return drawSvg(scene, { ...look, ...flags.size, camera: cameraOf(flags, scene.bounds) });
}

async function draw(paths: string[], flags: DrawFlags): Promise<void> {
  const stray = SHEET_ONLY.find((name) => flags[name] !== undefined);
  if (stray && !flags.sheet) throw badArgument(`--${stray} is for a sheet: add --sheet A3, or other paper`);
  // What can be refused without the models is refused before they are read.
  svgOf(new Scene(), flags);
  checkPaths(paths, [flags.output]);

  const { models, warnings, namedFiles } = await loadModels(
    { paths, flags, wants: 'exact meshes' },
    showProgress,
  );
  refuseOverwriting(namedFiles, [flags.output]);
  showProgress(`Drawing ${flags.output}`);
  const { title = paths.map((path) => basename(path)).join(', ') } = flags;
  const svg = interruptibly(() => svgOf(sceneOf(models), { ...flags, title }));
  await Drafts.publishAfter((drafts) => drafts.open(flags.output).write(Buffer.from(svg)));
  for (const warning of warnings) report(`warning: ${warning}`);
}

export function drawCommand(): Command {
  return withFlags(new Command('draw'), DRAW_FLAGS)
    .description('draw the edges of models into an SVG, with hidden lines dashed')
    .argument('<model...>', MODEL_FORMATS)
    .addHelpText('after', EXAMPLES)
    .action(draw);
}
