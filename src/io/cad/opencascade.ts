// Runs OpenCASCADE, which turns surfaces into triangles, in a worker of its own. Its licence is the LGPL, so the
// package occt-import-js is loaded from where the user has it, and is never built into ours.

import { printable } from '../file-report.ts';
import { hasDisk } from '../files/disk-file.ts';
import { optionName } from '../limits.ts';
import { unlessAborted } from '../loading/pacing.ts';
import type { ModelFile } from '../model-file.ts';

/** A solid or a shell, where the assembly has it. */
export interface Body {
  name: string;
  /** Linear. */
  color?: number[];
  /** Each is a run of triangles, and has vertices of its own. */
  faces: { first: number; last: number; color: number[] | null }[];
  positions: Float64Array;
  normals: Float32Array;
  indices: Uint32Array;
}

export interface BodyNode {
  name: string;
  /** The numbers of its bodies. */
  meshes: number[];
  children: BodyNode[];
}

export interface Tessellation {
  root: BodyNode;
  bodies: Body[];
}

export interface TessellationOrder {
  bytes: Uint8Array;
  method: 'ReadStepFile' | 'ReadIgesFile';
  parameters: {
    linearUnit: string;
    linearDeflectionType: 'absolute_value' | 'bounding_box_ratio';
    linearDeflection: number;
    angularDeflection: number;
  };
}

type Answer = Tessellation | { stage: 'loading' | 'starting' | 'reading'; reason: string };

const PACKAGE = 'occt-import-js';

/** Text, since no bundler is to touch it. It runs as a script of Node's, or of a browser's worker. */
const WORKER_SCRIPT = `
const thread = typeof importScripts === 'function' ? undefined : require('node:worker_threads').parentPort;
async function answer({ script, bytes, method, parameters }) {
  let stage = 'loading';
  try {
    const start = thread ? require(script) : (importScripts(script), occtimportjs);
    stage = 'starting';
    const locateFile = () => script.replace(/js$/, 'wasm');
    const occt = await start({ locateFile, print() {}, printErr() {} });
    stage = 'reading';
    const { success, root, meshes } = occt[method](bytes, parameters);
    if (!success) return { stage, reason: '' };
    const bodies = meshes.map(({ name, color, brep_faces, attributes, index }) => ({
      name,
      color,
      faces: brep_faces,
      positions: Float64Array.from(attributes.position.array),
      normals: Float32Array.from(attributes.normal?.array ?? []),
      indices: Uint32Array.from(index.array),
    }));
    return { root, bodies };
  } catch (error) {
    return { stage, reason: String(error?.message ?? '') };
  }
}
if (thread) thread.on('message', async (order) => thread.postMessage(await answer(order)));
else onmessage = async ({ data }) => postMessage(await answer(data));
`;

interface Run {
  answer: Promise<Answer>;
  end(): unknown;
}

function runInNode(order: TessellationOrder): Run {
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const script = process
    .getBuiltinModule('node:module')
    .createRequire(import.meta.url)
    .resolve(PACKAGE);
  const worker = new Worker(WORKER_SCRIPT, { eval: true, execArgv: [] });
  worker.postMessage({ ...order, script });
  const answer = new Promise<Answer>((resolve) => {
    worker
      .on('message', resolve)
      .on('error', ({ message }) => resolve({ stage: 'reading', reason: message }));
  });
  return { answer, end: () => worker.terminate() };
}

/** The package lies beside ours where node_modules is served, as by a bundler's server for development. */
function runInBrowser(order: TessellationOrder, folder: string | undefined): Run {
  const modules = /^.*?\/node_modules\//.exec(import.meta.url)?.[0] ?? '/node_modules/';
  const base = (folder ?? `${modules}${PACKAGE}/dist`).replace(/\/?$/, '/');
  const script = new URL(`${base}${PACKAGE}.js`, globalThis.document?.baseURI ?? location.href).href;
  const url = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: 'text/javascript' }));
  const worker = new Worker(url);
  worker.postMessage({ ...order, script });
  const answer = new Promise<Answer>((resolve) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = () => resolve({ stage: 'starting', reason: 'the page may not start a worker' });
  });
  return {
    answer,
    end() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

/** `format` is what messages call the kind of file. When the reading is cancelled, the worker ends at once. */
export async function tessellate(
  order: TessellationOrder,
  format: string,
  file: ModelFile,
): Promise<Tessellation> {
  const { report, limits, choices, reading } = file;
  const install = `reading ${format} needs OpenCASCADE: run "npm install ${PACKAGE}"`;
  let run: Run;
  try {
    run = hasDisk() ? runInNode(order) : runInBrowser(order, choices.occtUrl);
  } catch (cause) {
    const fault = hasDisk() ? install : `reading ${format} needs a worker, which the page may not start`;
    throw report.error(fault, undefined, { cause });
  }
  const answer = await unlessAborted(run.answer, reading.stop).finally(run.end);
  if ('bodies' in answer) return answer;

  const reason = printable(answer.reason).slice(0, 120);
  const faults = {
    loading: hasDisk()
      ? install
      : `${install}, serve its dist folder, and name that in ${optionName(limits, 'occtUrl')}`,
    starting: `OpenCASCADE did not start; it needs blob: workers and 'unsafe-eval' (${reason})`,
    reading: /memory|OOM/i.test(reason)
      ? 'OpenCASCADE ran out of memory; it reads files of up to about 100 MB'
      : `OpenCASCADE cannot read this ${format} file, which may be damaged or cut short`,
  };
  throw report.error(faults[answer.stage]);
}
