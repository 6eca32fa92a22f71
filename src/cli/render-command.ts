import { Command } from 'commander';
import { loadEnvironment } from '../io/loading/load-environment.ts';
import { emptyBounds } from '../viewing/bounds.ts';
import { checkPaths, locationOf } from './files.ts';
import { MODEL_FORMATS, withFlags } from './flags.ts';
import { checkTogether, RENDER_FLAGS, type RenderFlags } from './render-flags.ts';
import { RenderRun } from './render-run.ts';
import { BAD_INPUT, DIFFERS, report } from './report.ts';
import { modelsOf, outputsOf, Shots } from './shots.ts';
import { viewpointsOf } from './viewpoints.ts';

const EXAMPLES = `
Examples:
  zmin render dragon.ply -o dragon.png
  zmin render part.obj -o part.png --view iso --up 0,0,1 --style hidden-line --background white
  zmin render chair.glb -o chair.jpg --look studio --ground shadow --background white
  zmin render room.ply -o room.png --eye -1,1.6,3 --target 0,1,0 --fov 60 --fog 2,12
  zmin render a.ply b.obj -o both.png --size 16000x9000 --depth depth.npy --ids ids.npy
  zmin render a.ply b.obj -o {model}-{view}.png --view front,top,iso
  zmin render dragon.ply -o spin.png --turntable 36
  zmin render scan.ply --cameras sparse/0 --depth depth/{camera}.npy --mask mask/{camera}.png
  zmin render --list models.txt -o {model}/{camera}.png --orbit 24 --shard 1/8 --resume
  zmin render part.obj -o now.png --reference before.png --adapter software
  zmin render dragon.ply -o dragon.png --connect ws://localhost:3000/`;

async function render(given: string[], flags: RenderFlags): Promise<void> {
  // What can be refused without the models is refused before anything is started.
  const paths = modelsOf(given, flags.list);
  const { viewpoints, paths: cameraPaths, warnings } = viewpointsOf(flags);
  for (const { size } of viewpoints) checkTogether(flags, size);
  viewpoints[0].cameraFor(emptyBounds());
  const shots = new Shots(paths, viewpoints, flags);
  const inputs = [...cameraPaths, ...(flags.environment === undefined ? [] : [flags.environment])];
  // A run in bulk checks each subject's files as it comes to them.
  const subjects = shots.isBulk ? [] : [...shots.all()];
  const outputs = [
    ...new Set(subjects.flatMap(({ shots }) => shots.flatMap(({ annotations }) => annotations ?? []))),
    ...subjects.flatMap((subject) => outputsOf(subject, false)),
  ];
  checkPaths(
    [...(shots.isBulk && shots.subjectCount > 1 ? [] : paths), ...inputs],
    outputs,
    subjects.flatMap(({ shots }) => shots.flatMap(({ files }) => files.reference ?? [])),
  );
  if (flags.depth?.toLowerCase().endsWith('.png') && !flags.depthScale)
    warnings.push(`${flags.depth} is a NumPy file: a PNG needs --depth-scale`);

  const environment =
    flags.environment === undefined
      ? undefined
      : await loadEnvironment(locationOf(flags.environment), { name: flags.environment });
  const outcome = await new RenderRun({ flags, shots, viewpoints, environment, inputs, outputs }).run();
  for (const warning of [...warnings, ...outcome.warnings]) report(`warning: ${warning}`);
  for (const line of [...outcome.differences, ...outcome.failures]) if (line) report(line);
  if (outcome.differences.length > 0) process.exitCode = DIFFERS;
  if (outcome.failures.length > 0) process.exitCode = BAD_INPUT;
}

export function renderCommand(): Command {
  return withFlags(new Command('render'), RENDER_FLAGS)
    .description('draw models into a picture')
    .argument('[model...]', MODEL_FORMATS)
    .addHelpText('after', EXAMPLES)
    .action(render);
}
