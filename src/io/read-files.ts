import { ZminError } from '../errors.ts';
import { detectFormat, type Format } from './detect-format.ts';
import { listWarnings, printable } from './file-report.ts';
import { formatNames, hasModelExtension } from './formats.ts';
import type { ByteReader } from './input/byte-reader.ts';
import type { InputFile } from './input/input-file.ts';
import type { Limits } from './limits.ts';
import { mendMesh } from './mend-mesh.ts';
import { type FileContents, type ModelContents, nodesOf } from './model-contents.ts';
import { ModelFile, Reading } from './model-file.ts';
import { readObj } from './obj/read-obj.ts';
import { readOff } from './off/read-off.ts';
import { readPly } from './ply/read-ply.ts';
import { assemble, type PolygonModel } from './polygon-model.ts';
import { readAsciiStl } from './stl/read-ascii-stl.ts';
import { readBinaryStl } from './stl/read-binary-stl.ts';

type Reader<Result> = (reader: ByteReader, file: ModelFile) => Promise<Result>;

function assembling(read: Reader<PolygonModel>): Reader<FileContents> {
  return async (reader, file) => assemble(await read(reader, file), file);
}

const READERS: Record<Format, Reader<FileContents>> = {
  obj: assembling(readObj),
  ply: assembling(readPly),
  off: assembling(readOff),
  'ascii-stl': assembling(readAsciiStl),
  'binary-stl': assembling(readBinaryStl),
  gltf: async (reader, file) => (await import('./gltf/read-gltf.ts')).readGltf(reader, file),
};

async function readFile(file: ModelFile): Promise<FileContents> {
  try {
    const reader = await file.open();
    const contents = await READERS[await detectFormat(reader, file.report)](reader, file);
    if (contents.meshes.length === 0) throw file.report.error('the file has no faces, lines or points');
    for (const mesh of contents.meshes) mendMesh(mesh, file.report);
    return contents;
  } catch (cause) {
    if (
      !(cause instanceof RangeError && /allocation failed|Invalid typed array length/i.test(cause.message))
    ) {
      throw cause;
    }
    throw file.report.error('there is not enough memory to read the model', undefined, { cause });
  }
}

/** The models in a set of files. Only here do names count, since a glTF buffer can look like anything. */
async function modelsAmong(
  inputs: InputFile[],
  name: string | undefined,
  limits: Limits,
): Promise<InputFile[]> {
  if (inputs.length === 0) throw new ZminError('file', 'no files were given');
  if (name !== undefined) {
    const picked = inputs.find((input) => input.name === name || input.name.endsWith(`/${name}`));
    if (picked) return [picked];
    throw new ZminError('file', `${printable(name)}: it is not among the files given`);
  }
  const models = inputs.length === 1 ? inputs : inputs.filter((input) => hasModelExtension(input.name));
  for (const input of models.length > 0 ? [] : inputs) {
    const looking = new AbortController();
    const file = new ModelFile(input, new Reading(limits, looking.signal));
    if (await file.optional(async () => detectFormat(await file.open(), file.report))) models.push(input);
    looking.abort();
  }
  if (models.length > 0) return models.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  throw new ZminError('file', `none of the ${inputs.length} files is an ${formatNames('or')} model`);
}

/**
 * Reads a file as its bytes arrive, or the models in a set of files: the one of that name, or else each
 * as a part. `stop` cancels their streams.
 */
export async function readFiles(
  given: InputFile | InputFile[],
  name: string | undefined,
  limits: Limits,
  stop: AbortSignal,
): Promise<ModelContents> {
  const inputs = Array.isArray(given) ? await modelsAmong(given, name, limits) : [given];
  const reading = new Reading(limits, stop);
  const whole: FileContents = { meshes: [], root: { name: '', children: [] }, cameras: [] };
  for (const input of inputs) {
    const { meshes, root, cameras } = await readFile(new ModelFile(input, reading));
    for (const { node } of nodesOf(root)) if (node.mesh !== undefined) node.mesh += whole.meshes.length;
    whole.meshes = whole.meshes.concat(meshes);
    whole.cameras = whole.cameras.concat(cameras);
    if (inputs.length === 1) whole.root = root;
    else whole.root.children.push({ ...root, name: input.name });
  }
  const modelName = inputs.length === 1 ? inputs[0].name : `${inputs.length} models`;
  return { name: modelName, ...whole, warnings: listWarnings(reading.warnings) };
}
