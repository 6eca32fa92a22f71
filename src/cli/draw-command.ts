import { basename, extname } from 'node:path';
import { Command } from 'commander';
import { badArgument } from '../arguments.ts';
import { drawSheet, FORMATS } from '../drawing/draw-sheet.ts';
import { pictureOf } from '../drawing/draw-svg.ts';
import type { Lettering } from '../drawing/lettering.ts';
import type { SheetOptions } from '../drawing/options.ts';
import { writePdf } from '../drawing/pdf-writer.ts';
import { SHEET_FLAGS } from '../drawing/sheet-flags.ts';
import { writeSvg } from '../drawing/svg-writer.ts';
import { choice, namesOf, unchecked } from '../option-table.ts';
import { CAMERA_FLAGS, cameraOf, LOOK_FLAGS, lookOf, READING_FLAGS } from '../render/options/flags.ts';
import { Scene } from '../scene/scene.ts';
import { CLIP_OPTIONS } from '../viewing/clip-options.ts';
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
  zmin draw part.obj -o front.pdf --view front --scale 1:2
  zmin draw part.step -o sheet.pdf --sheet A3 --up 0,0,1 --section 0,1,0,-75
  zmin draw part.step -o cut.dxf --views none --section 0,0,-1,5`;

/** A view that has a scale is parallel, and is fitted to the models. */
const FREE_CAMERA = namesOf(CAMERA_FLAGS).filter((name) => name !== 'up' && name !== 'view');

const { cull, clipPlanes, cutaway, cap, capFill, hidden, creaseAngleDegrees, background, lodError, samples } =
  LOOK_FLAGS;

const DRAW_FLAGS = {
  Options: {
    output: pathOf('.svg', 'The drawing is an SVG, a PDF or a DXF', ['.pdf', '.dxf']).flag(
      '-o, --output <file>',
      'the drawing: .svg, .pdf or .dxf',
      {
        isRequired: true,
      },
    ),
  },
  Camera: CAMERA_FLAGS,
  Look: {
    ...{ cull, clipPlanes, cutaway, cap, capFill, creaseAngleDegrees },
    hidden: choice(hidden.choices ?? []).flag(
      '--hidden <mode>',
      'lines behind a surface (default: dashed, but none in a section or a pictorial view on a sheet)',
    ),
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
    ...SHEET_FLAGS,
    sections: CLIP_OPTIONS.clipPlanes.flag(
      '--section <a,b,c,d>',
      'add a section that keeps ax + by + cz + d >= 0; up to eight times',
      { separator: ';' },
    ),
    dimensions: choice(['overall', 'none']).flag(
      '--dimensions <kind>',
      'sizes, diameters and centre marks (default: overall on a sheet, else none)',
    ),
  },
  Reading: READING_FLAGS,
};

type DrawFlags = Flags<typeof DRAW_FLAGS> & { output: string };
type Format = (typeof FORMATS)[number];

/** Nothing for a picture, which has pixels and any camera. `isGiven` tells a flag that was typed from a default. */
function sheetOptionsOf(
  flags: DrawFlags,
  format: Format,
  isGiven: (name: string) => boolean,
): SheetOptions | undefined {
  const { sheet, arrangement, scale, unit, up, view, sections, dimensions } = flags;
  const isOneView = view !== undefined || !(flags.views ?? sections);
  if (!sheet && scale === undefined && !flags.views && !sections && !dimensions && format !== 'dxf') {
    const stray = ['arrangement', 'unit'].find(isGiven);
    if (stray) throw badArgument(`--${stray} is for a sheet: add --sheet A3, or other paper`);
    return undefined;
  }
  const free = FREE_CAMERA.find(isGiven)?.replace(/[A-Z]/g, '-$&').toLowerCase();
  if (free)
    throw badArgument(
      `a drawing to scale cannot be used with option '--${free}': choose its views with --view or --views`,
    );
  if (view && flags.views) throw badArgument('give --view or --views, not both');
  const isAlone = (isOneView && !sections) || flags.views?.length === 0;
  const paper = sheet ?? (isAlone ? 'fit' : undefined);
  const views = view ? [view] : (flags.views ?? (paper === 'fit' ? ['front' as const] : undefined));
  return {
    paper,
    arrangement,
    views,
    sections,
    dimensions: dimensions && dimensions === 'overall',
    scale,
    unit,
    up,
  };
}

async function draw(paths: string[], flags: DrawFlags, command: Command): Promise<void> {
  const format = FORMATS.find((each) => extname(flags.output).toLowerCase() === `.${each}`) ?? 'svg';
  const sheet = sheetOptionsOf(flags, format, (name) => command.getOptionValueSource(name) === 'cli');
  const { title = paths.map((path) => basename(path)).join(', ') } = flags;
  function drawingOf(scene: Scene, lettering?: Lettering): string | Uint8Array {
    const look = { ...lookOf(flags), title };
    if (sheet) return drawSheet(scene, { ...look, ...sheet, format, lettering });
    const picture = pictureOf(scene, { ...look, ...flags.size, camera: cameraOf(flags, scene.bounds) });
    return format === 'pdf' ? writePdf(picture) : writeSvg(picture);
  }
  // What can be refused without the models is refused before they are read.
  drawingOf(new Scene());
  checkPaths(paths, [flags.output]);

  const { models, warnings, namedFiles } = await loadModels(
    { paths, flags, wants: 'exact meshes' },
    showProgress,
  );
  refuseOverwriting(namedFiles, [flags.output]);
  showProgress(`Drawing ${flags.output}`);
  let missing = '';
  const lettering =
    format === 'pdf' && /[^ -~]/.test(title)
      ? (await import('./system-fonts.ts')).systemLettering((letters) => {
          missing += letters;
        })
      : undefined;
  const drawing = interruptibly(() => drawingOf(sceneOf(models), lettering));
  await Drafts.publishAfter((drafts) => drafts.open(flags.output).write(Buffer.from(drawing as string)));
  if (missing)
    warnings.push(`no font on this machine has "${missing}", so the title has a gap where it is printed`);
  for (const warning of warnings) report(`warning: ${warning}`);
}

export function drawCommand(): Command {
  return withFlags(new Command('draw'), DRAW_FLAGS)
    .description('draw the edges of models as vectors: one view, or a sheet with dimensions')
    .argument('<model...>', MODEL_FORMATS)
    .addHelpText('after', EXAMPLES)
    .action(draw);
}
