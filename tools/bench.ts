import { Command, Option } from 'commander';
import { tableText } from '../demos/benchmark/markdown.ts';
import {
  type Choices,
  CONTENDERS,
  DEFAULT_FRAMES,
  namesOf,
  planOf,
  SCENES,
  STUDIES,
} from '../demos/benchmark/plan.ts';
import { importBaseline } from './bench/baseline.ts';
import { benchCommand } from './bench/command.ts';
import { benchDrawing } from './bench/drawing.ts';
import { type BrowserChoices, benchInBrowser } from './bench/in-browser.ts';
import { benchInNode, modelSceneAt } from './bench/in-node.ts';
import { benchPicking } from './bench/picking.ts';
import { benchReading } from './bench/reading.ts';
import { benchWork } from './bench/work.ts';

interface Flags extends Choices, BrowserChoices {
  command?: boolean;
  firefox?: boolean;
  node?: boolean;
  reading?: boolean;
  vectors?: boolean;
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
      `timed batches of frames for each contender in each scene (default: ${DEFAULT_FRAMES})`,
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

export default async function bench(args: string[]): Promise<void> {
  const { node, adapter, baseline, model, vectors, reading, command, work, firefox, ...choices } =
    parseFlags(args);
  if (firefox) return console.log(`\n${tableText(await benchPicking())}`);
  if (command) {
    const table = await benchCommand(adapter === 'hardware' ? adapter : 'software', console.error);
    return console.log(`\n${tableText(table)}`);
  }
  const printVectors = async (): Promise<void> =>
    console.log(`\n${tableText(await benchDrawing(adapter ?? 'auto', console.error))}`);
  if (vectors) return printVectors();
  const printReading = async (): Promise<void> =>
    console.log(`\n${tableText(await benchReading(console.error))}`);
  if (reading) return printReading();
  const plan = planOf(choices, {
    baseline: node && baseline !== undefined ? await importBaseline(baseline) : undefined,
    model: model && (await modelSceneAt(model)),
  });
  if (work) return console.log(`\n${tableText(await benchWork(plan, console.error))}`);
  const { markdown, picturesAgree } = await (node
    ? benchInNode(plan, console.error)
    : benchInBrowser(choices, { adapter, baseline, model }, console.error));
  console.log(`\n${markdown}`);
  if (!node && !(choices.scenes ?? choices.studies ?? choices.contenders ?? model)) await printVectors();
  if (!(choices.scenes ?? choices.studies ?? choices.contenders ?? model)) await printReading();
  if (!picturesAgree) process.exitCode = 1;
}
