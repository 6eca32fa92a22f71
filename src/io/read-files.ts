import { ZminError } from '../errors.ts';
import type { Geometry } from '../mesh/geometry.ts';
import { checkChoices, listNames, type ModelAnimation } from './choices.ts';
import { detectFormat } from './detect-format.ts';
import { FileReport, printable, quotePath } from './file-report.ts';
import { blobRanges } from './files/blob-ranges.ts';
import { formatNames, hasMeshExtension, rankOf } from './formats.ts';
import type { ByteReader } from './input/byte-reader.ts';
import type { InputFile } from './input/input-file.ts';
import { beyond, limitOf } from './limits.ts';
import { mendMesh } from './mend-mesh.ts';
import { type FileContents, nodesOf, type ReadMesh } from './model-contents.ts';
import { ModelFile, Reading } from './model-file.ts';
import { readObj } from './obj/read-obj.ts';
import { readOff } from './off/read-off.ts';
import { readPly } from './ply/read-ply.ts';
import { assemble, type PolygonModel } from './polygon-model.ts';
import { readAsciiStl } from './stl/read-ascii-stl.ts';
import { readBinaryStl } from './stl/read-binary-stl.ts';
import { commonUnit } from './units.ts';

const POLYGON_READERS = {
  obj: readObj,
  ply: readPly,
  off: readOff,
  'ascii-stl': readAsciiStl,
  'binary-stl': readBinaryStl,
};

/** What becomes of each kind of file, for a caller that wants meshes of one type. */
export interface Destination<Mesh> {
  /** Whether meshes get the materials of all variants. */
  keepsVariants?: boolean;
  polygons(model: PolygonModel, file: ModelFile): FileContents<Mesh>;
  meshes(contents: FileContents, file: ModelFile): FileContents<Mesh>;
  /** The reader is at the start of the file. */
  baked(reader: ByteReader, file: ModelFile): Promise<FileContents<Mesh>>;
}

function mended(contents: FileContents, { report }: ModelFile): FileContents {
  for (const mesh of contents.meshes) mendMesh(mesh, report);
  return contents;
}

/** Meshes as arrays in memory, and baked ones as they are. */
export const MEMORY: Destination<ReadMesh | Geometry> = {
  polygons: (model, file) => mended(assemble(model), file),
  meshes: (contents) => contents,
  async baked(reader, file) {
    const inPlace = await file.openBaked();
    if (inPlace) return inPlace;
    // What came gzipped or in a stream cannot be read at any place until it is all here.
    const bytes = (await reader.peek(Infinity)).slice();
    const contents = (await file.openBaked(blobRanges(new Blob([bytes])))) as Required<
      FileContents<Geometry>
    >;
    return { ...contents, baked: { ...contents.baked, bytes } };
  },
};

async function contentsOf<Mesh>(
  file: ModelFile,
  destination: Destination<Mesh>,
): Promise<FileContents<Mesh>> {
  const { limits, report } = file;
  const reader = await file.open();
  const format = await detectFormat(reader, report);
  if (format === 'zmin') return destination.baked(reader, file);
  const whole = (contents: FileContents): FileContents<Mesh> =>
    destination.meshes(mended(contents, file), file);
  if (format === 'gltf') {
    const { readGltf } = await import('./gltf/read-gltf.ts');
    return whole(await readGltf(reader, file, !!destination.keepsVariants));
  }
  if (format === 'zip') {
    const [{ listEntries }, { modelInArchive, is3mf }] = await Promise.all([
      import('./zip/list-entries.ts'),
      import('./zip/model-in-archive.ts'),
    ]);
    const entries = await listEntries(await reader.peek(Infinity), file);
    if (!is3mf(entries))
      return readFile(new ModelFile(await modelInArchive(entries, file), file.reading), destination);
    checkChoices(file.choices, {}, report);
    return whole(await (await import('./3mf/read-3mf.ts')).read3mf(entries, file));
  }
  checkChoices(file.choices, {}, report);
  if (format === 'step' || format === 'iges')
    return whole(
      await (await import('./cad/read-cad.ts')).readCad(await reader.peek(Infinity), format, file),
    );
  const model = await POLYGON_READERS[format](reader, file);
  if ((model.parts?.paths.length ?? 0) > limitOf(limits, 'maxParts'))
    throw report.error(beyond(limits, 'maxParts'));
  return destination.polygons(model, file);
}

async function readFile<Mesh>(file: ModelFile, destination: Destination<Mesh>): Promise<FileContents<Mesh>> {
  try {
    const contents = await contentsOf(file, destination);
    if (contents.meshes.length === 0) throw file.report.error('the file has no faces, lines or points');
    return contents;
  } catch (cause) {
    // What the splitting of faces refuses, it refuses without knowing the file.
    if (cause instanceof ZminError && cause.kind === 'limit')
      throw file.report.error(cause.message, undefined, { cause });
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
  { limits, warnings }: Reading,
): Promise<InputFile[]> {
  if (inputs.length === 0) throw new ZminError('file', 'no files were given');
  if (name !== undefined) {
    const picked = inputs.find((input) => input.name === name || input.name.endsWith(`/${name}`));
    if (picked) return [picked];
    throw new ZminError('file', `${printable(name)}: it is not among the files given`);
  }
  const named = inputs.length === 1 ? inputs : inputs.filter((input) => rankOf(input.name) >= 0);
  const meshes = named.filter((input) => hasMeshExtension(input.name));
  const models = meshes.length > 0 ? meshes : named;
  const passed = named.filter((input) => meshes.length > 0 && !hasMeshExtension(input.name));
  if (passed.length > 0) {
    const names = listNames(passed.map((input) => quotePath(input.name)));
    new FileReport(models[0].name, warnings).warn(
      `passed over ${names}; give such a file by itself to open it`,
    );
  }
  for (const input of models.length > 0 ? [] : inputs) {
    const looking = new AbortController();
    const file = new ModelFile(input, new Reading(limits, looking.signal));
    if (await file.optional(async () => detectFormat(await file.open(), file.report))) models.push(input);
    looking.abort();
  }
  if (models.length > 0) return models.toSorted((a, b) => (a.name < b.name ? -1 : 1));
  throw new ZminError('file', `none of the ${inputs.length} files is an ${formatNames('or')} model`);
}

/** Reads a file as its bytes arrive, or the models in a set of files: the one of that name, or else each as a part. */
export async function readFiles<Mesh>(
  given: InputFile | InputFile[],
  name: string | undefined,
  reading: Reading,
  destination: Destination<Mesh>,
): Promise<FileContents<Mesh> & { name: string }> {
  const inputs = Array.isArray(given) ? await modelsAmong(given, name, reading) : [given];
  const models = [];
  for (const input of inputs)
    models.push({ ...(await readFile(new ModelFile(input, reading), destination)), name: input.name });
  return joined(models);
}

/** Of several, each becomes a part of that name. It takes over their nodes. */
export function joined<Mesh>(
  models: (FileContents<Mesh> & { name: string })[],
): FileContents<Mesh> & { name: string } {
  if (models.length === 1) return models[0];
  const whole: FileContents<Mesh> = { meshes: [], root: { name: '', children: [] }, cameras: [] };
  for (const { name, meshes, root, cameras } of models) {
    for (const { node } of nodesOf(root)) if (node.mesh !== undefined) node.mesh += whole.meshes.length;
    whole.meshes = whole.meshes.concat(meshes);
    whole.cameras = whole.cameras.concat(cameras);
    whole.root.children.push({ ...root, name });
  }
  const animations = new Map<string, ModelAnimation>();
  for (const animation of models.flatMap((model) => model.animations ?? []))
    if (animation.durationSeconds > (animations.get(animation.name)?.durationSeconds ?? -1))
      animations.set(animation.name, animation);
  const variants = new Set(models.flatMap((model) => model.variants ?? []));
  return {
    ...whole,
    name: `${models.length} models`,
    unit: commonUnit(models),
    variants: [...variants],
    animations: [...animations.values()],
  };
}
