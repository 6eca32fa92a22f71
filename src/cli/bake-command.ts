import { once } from 'node:events';
import { availableParallelism, tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Command } from 'commander';
import type { Outcome, Task, Threads } from '../bake/tasks.ts';
import { ZminError } from '../errors.ts';
import { CHOICE_OPTIONS } from '../io/choices.ts';
import { SOURCE_TYPES } from '../io/formats.ts';
import { LIMIT_OPTIONS } from '../io/limits.ts';
import { between } from '../option-table.ts';
import { choicesOf, limitsOf } from '../render/options/flags.ts';
import { Drafts } from './drafts.ts';
import { checkPaths, existingFolderOf, isSpecial, locationOf, refuseOverwriting } from './files.ts';
import { type Flags, pathOf, withFlags } from './flags.ts';
import { progressText } from './load-models.ts';
import { report, showProgress } from './report.ts';

const EXAMPLES = `
Examples:
  zmin bake scan.ply -o scan.zmin
  zmin bake base.stl lid.stl -o box.zmin --precision 0.01`;

export const BAKE_FLAGS = {
  Options: {
    output: pathOf('.zmin', 'The output is a baked model').flag(
      '-o, --output <file.zmin>',
      'the baked model',
      {
        isRequired: true,
      },
    ),
    precision: between(0, Infinity).flag(
      '--precision <step>',
      "the grid for positions, in the model's units; 0 keeps every bit (default: 1/65536 of each mesh, or finer)",
    ),
  },
  Reading: {
    ...CHOICE_OPTIONS,
    ...LIMIT_OPTIONS,
    maxBytes: LIMIT_OPTIONS.maxBytes.flag(
      '--max-bytes <size>',
      'the most to read, after unpacking (default: 4T)',
    ),
  },
};

const STAGES = { measuring: 'Measuring', sorting: 'Sorting', baking: 'Baking' };

/** A thread for each core. Each starts when there is work for it. */
class WorkerPool implements Threads {
  readonly count = availableParallelism();
  readonly #all: Worker[] = [];
  readonly #idle: Worker[] = [];
  readonly #waiting: ((worker: Worker) => void)[] = [];

  async run(task: Task): Promise<Outcome> {
    const worker =
      this.#idle.pop() ?? this.#start() ?? (await new Promise<Worker>((take) => this.#waiting.push(take)));
    worker.postMessage(task);
    const [outcome] = await once(worker, 'message').catch((cause: Error) => {
      throw new ZminError('limit', `baking failed: ${cause.message}`, { cause });
    });
    const next = this.#waiting.shift();
    if (next) next(worker);
    else this.#idle.push(worker);
    return outcome;
  }

  close(): void {
    for (const worker of this.#all) void worker.terminate();
  }

  #start(): Worker | undefined {
    if (this.#all.length === this.count) return undefined;
    this.#all.push(new Worker(join(import.meta.dirname, 'bake-worker.js')));
    return this.#all.at(-1);
  }
}

async function bakeModels(
  paths: string[],
  flags: Flags<typeof BAKE_FLAGS> & { output: string },
): Promise<void> {
  const { output, precision } = flags;
  checkPaths(paths, [output]);
  const { bake } = await import('../bake/bake.ts');
  const sources = paths.map((path) => ({ input: locationOf(path), name: path, partName: basename(path) }));
  const threads = new WorkerPool();
  let warnings: string[] = [];
  await Drafts.publishAfter(async (drafts) => {
    const draft = drafts.open(output);
    warnings = await bake(
      sources,
      {
        ...limitsOf(flags),
        ...choicesOf(flags),
        precision,
        threads,
        // The folder for temporary files is often in memory, or small.
        folder: isSpecial(output) ? tmpdir() : existingFolderOf(output),
        onDiskFile: (file) => refuseOverwriting([file], [output]),
        onProgress: (progress) => showProgress(progressText(progress)),
        onBaking: (stage, fraction) =>
          showProgress(
            `${STAGES[stage]} ${output}${fraction === undefined ? '' : `: ${Math.floor(100 * fraction)}%`}`,
          ),
      },
      (bytes) => draft.write(bytes),
    );
  }).finally(() => threads.close());
  for (const warning of warnings) report(`warning: ${warning}`);
}

export function bakeCommand(): Command {
  return withFlags(new Command('bake'), BAKE_FLAGS)
    .description('prepare models once, as a .zmin file that streams')
    .argument('<model...>', `${SOURCE_TYPES}, gzipped or not`)
    .addHelpText('after', EXAMPLES)
    .action(bakeModels);
}
