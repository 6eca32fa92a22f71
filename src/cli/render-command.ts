import { Command } from 'commander';
import { loadEnvironment } from '../io/loading/load-environment.ts';
import { cameraOf, limitsOf, lookOf, memoryBudgetBytesOf } from '../render/options/flags.ts';
import { isStudio } from '../render/options/studio-options.ts';
import type { RenderOptions } from '../render/options/view-options.ts';
import { type Bounds, emptyBounds } from '../viewing/bounds.ts';
import type { Camera } from '../viewing/camera.ts';
import type { StandardView } from '../viewing/standard-views.ts';
import { BrowserRenderer } from './browser-renderer.ts';
import { connectBrowser } from './connect-browser.ts';
import { Drafts } from './drafts.ts';
import { checkPaths, locationOf, refuseOverwriting } from './files.ts';
import { MODEL_FORMATS, withFlags } from './flags.ts';
import { launchOffscreenBrowser } from './launch-browser.ts';
import { loadModels } from './load-models.ts';
import type { LoadedModels, LoadOrder } from './load-worker.ts';
import { sceneOf } from './page/plain-model.ts';
import { linkOverLoopback, linkOverPlaywright } from './page-links.ts';
import { writePicture } from './picture-files.ts';
import { checkTogether, RENDER_FLAGS, type RenderFlags } from './render-flags.ts';
import { BAD_INPUT, DIFFERS, report, showProgress } from './report.ts';
import { type ShotFiles, type Subject, subjectsOf } from './shots.ts';
import { tilesOf } from './tiles.ts';
import { turntable } from './turntable.ts';

const EXAMPLES = `
Examples:
  zmin render dragon.ply -o dragon.png
  zmin render part.obj -o part.png --view iso --up 0,0,1 --style hidden-line --background white
    zmin render chair.glb -o chair.jpg --look studio --ground shadow --background white
  zmin render room.ply -o room.png --eye -1,1.6,3 --target 0,1,0 --fov 60 --fog 2,12
  zmin render a.ply b.obj -o both.png --size 16000x9000 --depth depth.npy --ids ids.npy
  zmin render a.ply b.obj -o {model}-{view}.png --view front,top,iso
  zmin render dragon.ply -o spin.png --turntable 36
  zmin render part.obj -o now.png --reference before.png --adapter software
  zmin render dragon.ply -o dragon.png --connect ws://localhost:3000/`;

/** One run of the command, and what it has to say at its end. A failure before that is then one line. */
interface Run {
  flags: RenderFlags;
  shots: ShotFiles[];
  drawnShots: number;
  warnings: string[];
  differences: string[];
  /** Why models were left out. */
  failures: string[];
}

function camerasOf(flags: RenderFlags, view: StandardView | undefined, bounds: Bounds): Camera[] {
  const placing = { ...flags, view };
  return flags.turntable ? turntable(placing, bounds, flags.turntable) : [cameraOf(placing, bounds)];
}

function optionsOf(flags: RenderFlags, camera: Camera): RenderOptions {
  // Occlusion culling goes by the frame before. Without a similar one, its shaders would be compiled for nothing.
  return { camera, ...lookOf(flags), cullingTests: flags.turntable ? {} : { occlusion: false } };
}

function outputsOf(shots: ShotFiles[]): string[] {
  return shots
    .flatMap(({ output, depth, ids, diff }) => [output, depth, ids, diff])
    .filter((path) => path !== undefined);
}

async function drawShot(
  run: Run,
  renderer: BrowserRenderer,
  camera: Camera,
  files: ShotFiles,
  drafts: Drafts,
): Promise<void> {
  const { flags } = run;
  const options = optionsOf(flags, camera);
  const order = { size: flags.size, options, wantsDepth: !!files.depth, wantsIds: !!files.ids };
  const tiles = tilesOf(flags.size, flags.samples, flags.tile, isStudio(flags));
  const place = (what: string, number: number, count: number): string =>
    count > 1 ? `, ${what} ${number} of ${count}` : '';
  const title = `Drawing ${files.output}${place('picture', ++run.drawnShots, run.shots.length)}`;
  let drawnTiles = 0;
  const onTile = (): void =>
    showProgress(title + place('tile', ++drawnTiles, tiles.length * tiles[0].length));
  const difference = await writePicture(renderer.draw(order, tiles, onTile), files, flags, drafts);
  if (difference) run.differences.push(difference);
}

/** A subject is read while the one before it is drawn. Of several, one that cannot be read is left out. */
async function* loadInTurn(run: Run, subjects: Subject[]): AsyncIterable<Subject & LoadedModels> {
  let awaited: Subject;
  const load = (subject: Subject): Promise<LoadedModels | Error> => {
    // The shadows of one pass are drawn exactly in less time than levels take to build.
    const order: LoadOrder = {
      paths: subject.paths,
      flags: run.flags,
      wants: run.flags.lodError > 0 || (isStudio(run.flags) && run.flags.passes !== 1) ? 'levels' : 'meshes',
      isForStudio: isStudio(run.flags),
    };
    return loadModels(order, (text) => subject === awaited && showProgress(text)).catch((error) => error);
  };
  let loading = load(subjects[0]);
  for (const [index, subject] of subjects.entries()) {
    awaited = subject;
    const loaded = await loading;
    if (subjects[index + 1]) loading = load(subjects[index + 1]);
    if (!(loaded instanceof Error)) yield { ...subject, ...loaded };
    else if (subjects.length > 1) run.failures.push(loaded.message);
    else throw loaded;
  }
}

async function drawAll(
  run: Run,
  subjects: Subject[],
  opening: Promise<BrowserRenderer>,
  drafts: Drafts,
): Promise<void> {
  for await (const { views, models, warnings, namedFiles } of loadInTurn(run, subjects)) {
    refuseOverwriting(namedFiles, outputsOf(run.shots));
    run.warnings.push(...warnings);
    const { bounds } = sceneOf(models);
    const cameras = views.flatMap(({ view }) => camerasOf(run.flags, view, bounds));
    showProgress('Waiting for the browser');
    const renderer = await opening;
    await renderer.show(models, limitsOf(run.flags));
    for (const [index, files] of views.flatMap(({ frames }) => frames).entries()) {
      await drawShot(run, renderer, cameras[index], files, drafts);
    }
  }
}

async function render(paths: string[], flags: RenderFlags): Promise<void> {
  // What can be refused without the models is refused before anything is started.
  checkTogether(flags);
  const camera = cameraOf({ ...flags, view: flags.view?.[0] }, emptyBounds());
  const subjects = subjectsOf(paths, flags);
  const shots = subjects.flatMap(({ views }) => views.flatMap(({ frames }) => frames));
  checkPaths(
    [...paths, ...(flags.environment === undefined ? [] : [flags.environment])],
    outputsOf(shots),
    shots.flatMap(({ reference }) => reference ?? []),
  );

  const environment =
    flags.environment === undefined
      ? undefined
      : await loadEnvironment(locationOf(flags.environment), { name: flags.environment });

  const run: Run = { flags, shots, drawnShots: 0, warnings: [], differences: [], failures: [] };
  const notes: string[] = [];
  const choice = { adapter: flags.adapter, warn: (note: string) => notes.push(note) };
  const launching = flags.connect ? connectBrowser(flags.connect, choice) : launchOffscreenBrowser(choice);
  const link = flags.connect ? linkOverPlaywright : linkOverLoopback;
  const opening = launching.then((browser) =>
    BrowserRenderer.open(
      browser,
      link,
      { ...optionsOf(flags, camera), environment },
      memoryBudgetBytesOf(flags),
    ),
  );
  // A bad model is reported first, even where there is no browser either.
  opening.catch(() => {});
  try {
    await Drafts.publishAfter((drafts) => drawAll(run, subjects, opening, drafts));
  } finally {
    await launching.then((browser) => browser.close()).catch(() => {});
  }
  for (const warning of [...run.warnings, ...notes]) report(`warning: ${warning}`);
  for (const line of [...run.differences, ...run.failures]) report(line);
  if (run.differences.length > 0) process.exitCode = DIFFERS;
  if (run.failures.length > 0) process.exitCode = BAD_INPUT;
}

export function renderCommand(): Command {
  return withFlags(new Command('render'), RENDER_FLAGS)
    .description('draw models into a picture')
    .argument('<model...>', MODEL_FORMATS)
    .addHelpText('after', EXAMPLES)
    .action(render);
}
