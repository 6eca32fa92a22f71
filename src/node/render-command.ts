import { extname } from 'node:path';
import { Command, InvalidArgumentError, Option } from 'commander';
import { encode as encodePng } from 'fast-png';
import type { RenderOptions } from '../scene/view-options.ts';
import { type CameraFlags, cameraOf, type LookFlags, lookOf } from '../settings/picture.ts';
import { BrowserRenderer } from './browser-renderer.ts';
import { checkPaths, type OutputFile, writeWhole } from './files.ts';
import { cameraFlags, lookFlags } from './flags.ts';
import { ADAPTERS, type Adapter, launchBrowser } from './launch-browser.ts';
import { loadModels } from './load-models.ts';
import { encodeNpy } from './npy.ts';
import { type PlainModel, sceneOf } from './page/plain-model.ts';
import type { FrameContents } from './page/render-page.ts';
import { MODEL_FORMATS, type ReadingFlags, readingFlags } from './reading-flags.ts';
import { report } from './report.ts';

interface RenderFlags extends CameraFlags, LookFlags, ReadingFlags {
  output: string;
  depth?: string;
  ids?: string;
  adapter: Adapter;
}

const EXAMPLES = `
Examples:
  zmin render dragon.ply -o dragon.png
  zmin render part.obj -o part.png --view iso --up 0,0,1 --style hidden-line --background white
  zmin render room.ply -o room.png --eye -1,1.6,3 --target 0,1,0 --fov 60 --fog 2,12
  zmin render a.ply b.obj -o both.png --size 3840x2160 --depth depth.npy --ids ids.npy`;

function parsePngPath(path: string): string {
  if (!['', '.png'].includes(extname(path).toLowerCase())) {
    throw new InvalidArgumentError('The picture is a PNG, so its name should end in .png.');
  }
  return path;
}

function renderOptions(models: PlainModel[], flags: RenderFlags): RenderOptions {
  return { camera: cameraOf(flags, sceneOf(models).bounds), ...lookOf(flags) };
}

function encodeOutputs({ pixels, depth, ids }: FrameContents, flags: RenderFlags): OutputFile[] {
  const { width, height } = flags.size;
  const files = [{ path: flags.output, bytes: encodePng({ width, height, data: pixels }) }];
  if (flags.depth && depth) files.push({ path: flags.depth, bytes: encodeNpy(depth, [height, width]) });
  if (flags.ids && ids) files.push({ path: flags.ids, bytes: encodeNpy(ids, [height, width, 2]) });
  return files;
}

async function render(paths: string[], flags: RenderFlags): Promise<void> {
  // What can be refused without the models is refused before anything is started.
  const setup = { size: flags.size, options: renderOptions([], flags) };
  const outputs = [flags.output, flags.depth, flags.ids].filter((path) => path !== undefined);
  checkPaths(paths, outputs);

  const notes: string[] = [];
  const loading = loadModels({ paths, outputs, flags, levelsOfDetail: flags.lodError > 0 });
  const launching = launchBrowser({ adapter: flags.adapter, warn: (note) => notes.push(note) });
  const opening = launching.then((browser) => BrowserRenderer.open(browser, setup));
  // A bad model is reported first, even where there is no browser either.
  opening.catch(() => {});
  try {
    const { models, warnings } = await loading;
    const options = renderOptions(models, flags);
    const renderer = await opening;
    const frame = await renderer.draw({ models, options, wantsDepth: !!flags.depth, wantsIds: !!flags.ids });
    writeWhole(encodeOutputs(frame, flags));
    // Only now, so that a failure is one line.
    for (const warning of [...warnings, ...notes]) report(`warning: ${warning}`);
  } finally {
    await launching.then((browser) => browser.close()).catch(() => {});
  }
}

export function renderCommand(): Command {
  const command = new Command('render')
    .description('draw models into a PNG')
    .argument('<model...>', MODEL_FORMATS)
    .requiredOption('-o, --output <file.png>', 'the picture', parsePngPath)
    .option('--depth <file.npy>', 'distances along the view axis: float32 (height, width)')
    .option('--ids <file.npy>', 'object and triangle numbers: int32 (height, width, 2)')
    .addOption(new Option('--adapter <kind>', 'what draws').choices(ADAPTERS).default('auto'))
    .addHelpText('after', EXAMPLES)
    .action(render);
  for (const option of [...cameraFlags(), ...lookFlags(), ...readingFlags()]) command.addOption(option);
  return command;
}
