import { Command, Option } from 'commander';
import { markdownOf, tableText } from '../demos/benchmark/markdown.ts';
import {
  type Choices,
  CONTENDERS,
  namesOf,
  type Plan,
  planOf,
  SCENES,
  STUDIES,
} from '../demos/benchmark/plan.ts';
import { reportOf } from '../demos/benchmark/report.ts';
import { jsonOf, type Results } from '../demos/benchmark/results.ts';
import { parts } from '../demos/benchmark/scenes/parts.ts';
import type { Table } from '../demos/benchmark/study.ts';
import { ROUNDS } from '../demos/benchmark/take-turns.ts';
import { ZminError } from '../src/errors.ts';
import { benchBaking } from './bench/baking.ts';
import { importBaseline } from './bench/baseline.ts';
import { benchCommand } from './bench/command.ts';
import { compareResults } from './bench/compare-results.ts';
import { benchCycles } from './bench/cycles/compare.ts';
import { benchDrawing } from './bench/drawing.ts';
import { type BrowserChoices, benchInBrowser } from './bench/in-browser.ts';
import { benchInNode, modelSceneAt } from './bench/in-node.ts';
import { benchManyMeshes } from './bench/many-meshes.ts';
import { benchPicking } from './bench/picking.ts';
import { benchReading } from './bench/reading.ts';
import { readResults } from './bench/result-file.ts';
import { benchStreaming, LINKS } from './bench/streaming.ts';
import { writeUserFile } from './bench/user-files.ts';
import { benchViews } from './bench/views/compare.ts';
import { benchWork } from './bench/work.ts';
import { writeDocs } from './bench/write-docs.ts';

interface Flags extends Choices, BrowserChoices {
  baking?: boolean;
  command?: boolean;
  compare?: string[];
  cycles?: boolean;
  docs?: boolean;
  firefox?: boolean;
  meshes?: boolean;
  node?: boolean;
  reading?: boolean;
  save?: string;
  show?: string;
  streaming?: (keyof typeof LINKS)[] | true;
  vectors?: boolean;
  views?: boolean;
  work?: boolean;
}

function parseFlags(args: string[]): Flags {
  return new Command('npm run bench --')
    .description('Times zmin beside a plain render pipeline and three.js, and prints Markdown tables.')
    .option('--scenes <names>', `separated by commas, from: ${namesOf(SCENES)}; sweep-30 is one step`)
    .option('--model <files...>', 'a model and the files that it refers to, measured as the assembly is')
    .option('--studies <names>', `separated by commas, from: ${namesOf(STUDIES)}`)
    .option('--contenders <names>', `separated by commas, from: ${namesOf(CONTENDERS)}`)
    .option(
      '--baseline <folder>',
      'another checkout of zmin, built, to take turns as the contender zmin-baseline',
    )
    .option('--size <WxH>', 'of the pictures (default: 1280x720)')
    .option(
      '--frames <count>',
      `timed batches of frames for each contender in each scene (default: ${ROUNDS.most}, or as few as ${ROUNDS.least} in a slow scene)`,
    )
    .option('--passes <yes|no>', "whether to time each of zmin's passes too (default: yes)")
    .option('--save <file>', 'write the result as JSON, as the page saves it')
    .option('--show <file>', 'report a saved result, and measure nothing')
    .option('--compare <files...>', 'set two saved results side by side, and measure nothing')
    .option(
      '--docs',
      'put the tables and the plot into docs/benchmark.md; parts is then among the default scenes',
    )
    .option('--vectors', 'only vector drawings, which otherwise run when nothing is named')
    .addOption(
      new Option('--adapter <kind>', "the browser's adapter").choices(['auto', 'hardware', 'software']),
    )
    .addOption(
      new Option('--node', 'run on Dawn in Node, without a browser or three.js').conflicts('adapter'),
    )
    .option(
      '--command',
      'time only zmin render against a three.js page, in software unless --adapter hardware',
    )
    .option('--firefox', 'time only a render and a pick in Firefox on lavapipe, which micromamba installs')
    .option('--meshes', 'time only zmin render of many small meshes, against the same triangles in one')
    .option(
      '--baking',
      'only bake the dragon and scans of 10 and 100 million triangles, which takes 12 GB of disk',
    )
    .addOption(
      new Option(
        '--streaming [links...]',
        'time only the pictures of baked models on throttled links, against three.js',
      ).choices(Object.keys(LINKS)),
    )
    .option('--cycles', "only compare the studio look and three.js with Blender's Cycles")
    .option('--views', 'time only colour and depth from many cameras, against Blender and pyrender')
    .option('--reading', 'time only the reading of files')
    .option('--work', "count each scene's triangles, samples, atomics, bytes and dispatches, on Dawn in Node")
    .addHelpText(
      'after',
      `\nThese are slow, and run only when named: ${namesOf([...SCENES, ...STUDIES].filter(({ isSlow }) => isSlow))}\n` +
        '\nExample:\n  npm run bench -- --scenes dragon --contenders zmin,pipeline --frames 5',
    )
    .parse(args, { from: 'user' })
    .opts<Flags>();
}

/** The scenes of the docs: all that run unasked, and parts. */
const DOCS_CHOICES: Choices = {
  scenes: namesOf(SCENES.filter((scene) => !scene.isSlow || scene === parts)),
  passes: 'no',
};

function print(...tables: Table[]): void {
  for (const table of tables) console.log(`\n${tableText(table)}`);
}

async function compareFiles(paths: string[]): Promise<Table[]> {
  if (paths.length !== 2) throw new ZminError('argument', `--compare takes two files, not ${paths.length}`);
  return compareResults(await readResults(paths[0]), await readResults(paths[1]));
}

async function planFor(choices: Choices, { baseline, model }: Flags): Promise<Plan> {
  return planOf(choices, {
    baseline: baseline === undefined ? undefined : await importBaseline(baseline),
    model: model && (await modelSceneAt(model)),
  });
}

async function resultsFor(choices: Choices, flags: Flags): Promise<Results> {
  if (flags.show !== undefined) return readResults(flags.show);
  // The page makes its own plan, but this one refuses a bad choice before a browser starts.
  const plan = await planFor(choices, flags);
  return flags.node ? benchInNode(plan, console.error) : benchInBrowser(choices, flags, console.error);
}

export default async function bench(args: string[]): Promise<void> {
  const flags = parseFlags(args);
  const { scenes, studies, contenders, frames, size, passes, adapter = 'auto' } = flags;
  const given = Object.entries({ scenes, studies, contenders, frames, size, passes }).filter(
    ([, value]) => value !== undefined,
  );
  const choices: Choices = { ...(flags.docs && DOCS_CHOICES), ...Object.fromEntries(given) };

  if (flags.compare) return print(...(await compareFiles(flags.compare)));
  if (flags.firefox) return print(await benchPicking());
  const kind = adapter === 'hardware' ? adapter : 'software';
  if (flags.command) return print(await benchCommand(kind, console.error));
  if (flags.cycles) return print(await benchCycles(kind, console.error));
  if (flags.views) return print(...(await benchViews(kind, console.error)));
  if (flags.baking) return print(await benchBaking(console.error));
  if (flags.streaming)
    return print(
      await benchStreaming(flags.streaming === true ? ['fast-4g'] : flags.streaming, kind, console.error),
    );
  if (flags.vectors) return print(await benchDrawing(adapter, console.error));
  if (flags.meshes) return print(await benchManyMeshes(adapter, console.error));
  if (flags.reading) return print(await benchReading(console.error));
  if (flags.work) return print(await benchWork(await planFor(choices, flags), console.error));

  const results = await resultsFor(choices, flags);
  const report = reportOf(results);
  console.log(`\n${markdownOf(report)}`);
  if (report.problems.length > 0) process.exitCode = 1;
  if (flags.save !== undefined) await writeUserFile(flags.save, jsonOf(results));
  if (flags.docs) await writeDocs(results);

  if ((choices.scenes ?? studies ?? contenders ?? flags.model ?? flags.show) !== undefined) return;
  if (!flags.node) print(await benchDrawing(adapter, console.error));
  print(await benchReading(console.error));
}
