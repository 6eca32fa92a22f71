import { Accessor, type Extension, type GLTF, Logger, WebIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import { canRunWebAssembly, NEEDS_WEBASSEMBLY } from '../../webassembly.ts';
import { type FileReport, type Locator, printable } from '../file-report.ts';
import type { Buffers } from './buffers.ts';
import type { Gltf, GltfAccessor, GltfPrimitive } from './schema.ts';

const { UNSIGNED_INT } = Accessor.ComponentType;

/** What glTF-Transform is given: only what is drawn, with each buffer view as a buffer of its own. */
interface Excerpt {
  accessors: GLTF.IAccessor[];
  bufferViews: GLTF.IBufferView[];
  buffers: GLTF.IBuffer[];
  primitives: GLTF.IMeshPrimitive[];
  resources: Record<string, Uint8Array<ArrayBuffer>>;
}

const ARRAY_TYPES = {
  5120: Int8Array,
  5121: Uint8Array,
  5122: Int16Array,
  5123: Uint16Array,
  5125: Uint32Array,
  5126: Float32Array,
};

/** The elements of an accessor. */
export interface DecodedAccessor {
  type: GLTF.AccessorType;
  count: number;
  normalized: boolean;
  values: ArrayLike<number> & { BYTES_PER_ELEMENT: number };
  /** From one element to the next, in values. */
  stride: number;
}

function decodedFrom(accessor: Accessor): DecodedAccessor {
  return {
    type: accessor.getType(),
    count: accessor.getCount(),
    normalized: accessor.getNormalized(),
    values: accessor.getArray() ?? new Float32Array(),
    stride: accessor.getElementSize(),
  };
}

/** Only MAT2 and MAT3 can have padding, and `get` refuses both. */
function elementBytes({ type, componentType }: Pick<GltfAccessor, 'type' | 'componentType'>): number {
  return Accessor.getElementSize(type) * Accessor.getComponentSize(componentType);
}

/**
 * Gathers the accessors that are needed, and checks that each lies within its bytes. Plain ones are read in place,
 * and glTF-Transform, which takes long for each accessor, undoes sparseness, Draco and meshopt in the others.
 */
export class AccessorDecoder {
  private readonly gltf: Gltf;
  private readonly buffers: Buffers;
  private readonly report: FileReport;
  private readonly excerpt: Excerpt = {
    accessors: [],
    bufferViews: [],
    buffers: [],
    primitives: [],
    resources: {},
  };
  /** From the file's numbers to the excerpt's. */
  private readonly accessorNumbers = new Map<number, number>();
  private readonly viewNumbers = new Map<number, number>();
  private readonly inPlace = new Map<number, DecodedAccessor>();
  private readonly sparseIndices: { number: number; count: number; at: Locator }[] = [];
  private decoded: Accessor[] = [];

  constructor(gltf: Gltf, buffers: Buffers, report: FileReport) {
    this.gltf = gltf;
    this.buffers = buffers;
    this.report = report;
  }

  async add(index: number): Promise<void> {
    if (this.inPlace.has(index) || this.accessorNumbers.has(index)) return;
    const accessor = await this.check(index);
    const plain = this.readInPlace(accessor);
    if (plain) this.inPlace.set(index, plain);
    else this.accessorNumbers.set(index, this.excerpt.accessors.push(accessor) - 1);
  }

  /** Adds a primitive that Draco packed, and returns the number by which `get` gives its indices. */
  async addPacked({ attributes, indices, extensions }: GltfPrimitive): Promise<number | undefined> {
    const draco = extensions.KHR_draco_mesh_compression;
    if (!draco) return indices;
    // Draco always holds indices, even where the file has no accessor for them.
    const blank = { type: 'SCALAR', componentType: UNSIGNED_INT, count: 0, byteOffset: 0 } as GltfAccessor;
    const index = indices ?? this.gltf.accessors.push(blank) - 1;
    const packed = Object.entries(draco.attributes).filter(([name]) => name in attributes);
    const numbers: Record<string, number> = {};
    for (const [name] of packed) numbers[name] = await this.addToExcerpt(attributes[name]);
    const extension = {
      bufferView: await this.addView(draco.bufferView),
      attributes: Object.fromEntries(packed),
    };
    this.excerpt.primitives.push({
      attributes: numbers,
      indices: await this.addToExcerpt(index),
      extensions: { KHR_draco_mesh_compression: extension },
    });
    return index;
  }

  async decode(): Promise<void> {
    const { primitives, resources, ...lists } = this.excerpt;
    const extensions: (typeof Extension)[] = [];
    const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
    if (primitives.length > 0) {
      if (!canRunWebAssembly()) throw this.report.error(`Draco compression ${NEEDS_WEBASSEMBLY}`);
      const { default: startDraco } = await import('virtual:decoder/draco');
      io.registerDependencies({ 'draco3d.decoder': await startDraco() });
      extensions.push(KHRDracoMeshCompression);
    }
    if (lists.bufferViews.some((view) => view.extensions)) {
      if (!canRunWebAssembly()) throw this.report.error(`meshopt compression ${NEEDS_WEBASSEMBLY}`);
      const { MeshoptDecoder } = await import('meshoptimizer/decoder');
      await MeshoptDecoder.ready;
      io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
      extensions.push(EXTMeshoptCompression);
    }
    const extensionsUsed = extensions.map(({ EXTENSION_NAME }) => EXTENSION_NAME);
    const json = { asset: { version: '2.0' }, extensionsUsed, meshes: [{ primitives }], ...lists };
    const document = await io
      .registerExtensions(extensions)
      .readJSON({ json, resources })
      .catch((cause: unknown) => {
        const reason = printable(cause instanceof Error ? cause.message : String(cause)).slice(0, 100);
        throw this.report.error(`the compressed geometry is damaged (${reason})`, undefined, { cause });
      });
    this.decoded = document.getRoot().listAccessors();

    for (const { number, count, at } of this.sparseIndices) {
      const stray = this.decoded[number].getArray()?.find((index: number) => index >= count);
      if (stray !== undefined)
        throw this.report.error(`a sparse value is for element ${stray} of ${count}`, at);
    }
  }

  /** One that was added, once `decode` is done, which must have one of these types. */
  get(index: number, ...types: GltfAccessor['type'][]): DecodedAccessor {
    const number = this.accessorNumbers.get(index);
    const accessor =
      number === undefined ? (this.inPlace.get(index) as DecodedAccessor) : decodedFrom(this.decoded[number]);
    if (types.some((type) => type === accessor.type) && Number.isInteger(accessor.count)) return accessor;
    const cause = `${accessor.type} is the wrong type where ${types.join(' or ')} is needed`;
    throw this.report.error(cause, { place: `accessors[${index}]` });
  }

  private async addToExcerpt(index: number): Promise<number> {
    const number =
      this.accessorNumbers.get(index) ?? this.excerpt.accessors.push(await this.check(index)) - 1;
    this.accessorNumbers.set(index, number);
    return number;
  }

  /** Returns nothing for elements that are packed, sparse or out of alignment. */
  private readInPlace(accessor: GLTF.IAccessor): DecodedAccessor | undefined {
    const { type, count, normalized = false, bufferView, byteOffset = 0 } = accessor;
    if (bufferView === undefined || accessor.sparse || count === 0) return undefined;
    const { buffer, byteStride, extensions } = this.excerpt.bufferViews[bufferView];
    const bytes = this.excerpt.resources[this.excerpt.buffers[buffer].uri as string];
    const Values = ARRAY_TYPES[accessor.componentType as GltfAccessor['componentType']];
    const size = Accessor.getElementSize(type);
    const start = bytes.byteOffset + byteOffset;
    const stride = byteStride ? byteStride / Values.BYTES_PER_ELEMENT : size;
    if (extensions || start % Values.BYTES_PER_ELEMENT !== 0 || !Number.isInteger(stride)) return undefined;
    const values = new Values(bytes.buffer, start, (count - 1) * stride + size);
    return { type, count, normalized, values, stride };
  }

  private async check(index: number): Promise<GLTF.IAccessor> {
    const { sparse, bufferView, byteOffset, componentType, normalized, count, type } =
      this.gltf.accessors[index];
    const at = { place: `accessors[${index}]` };
    const accessor = { bufferView, byteOffset, componentType, normalized, count, type };
    const checked: GLTF.IAccessor = accessor;
    if (bufferView !== undefined) checked.bufferView = await this.locate(bufferView, accessor, at);
    if (sparse) {
      const indices = { ...sparse.indices, type: 'SCALAR' as const, count: sparse.count };
      const values = { ...accessor, ...sparse.values, count: sparse.count };
      for (const list of [indices, values]) list.bufferView = await this.locate(list.bufferView, list, at);
      checked.sparse = { count: sparse.count, indices, values };
      this.sparseIndices.push({
        number: this.excerpt.accessors.push(indices) - 1,
        count: accessor.count,
        at,
      });
    }
    if (bufferView === undefined) this.buffers.reserve(accessor.count * elementBytes(accessor), at);
    return checked;
  }

  /** Returns the excerpt's number for the view of some elements, which must all lie within it. */
  private async locate(
    viewIndex: number,
    elements: Pick<GltfAccessor, 'type' | 'componentType' | 'count' | 'byteOffset'>,
    at: Locator,
  ): Promise<number> {
    const { count, byteOffset } = elements;
    const bufferView = await this.addView(viewIndex);
    const bytes = elementBytes(elements);
    const { byteLength, byteStride = bytes } = this.excerpt.bufferViews[bufferView];
    const view = `bufferViews[${viewIndex}]`;
    if (byteStride < bytes) throw this.report.error(`elements of ${bytes} bytes overlap in ${view}`, at);
    const end = byteOffset + (count - 1) * byteStride + bytes;
    if (end > byteLength) {
      throw this.report.error(`a count of ${count} runs to byte ${end}, but ${view} has ${byteLength}`, at);
    }
    this.buffers.reserve(count * bytes, at);
    return bufferView;
  }

  private async addView(index: number): Promise<number> {
    const known = this.viewNumbers.get(index);
    if (known !== undefined) return known;
    const { bufferViews, buffers, resources } = this.excerpt;
    const view = this.gltf.bufferViews[index];
    const at = { place: `bufferViews[${index}]` };
    // The two extensions differ only in what the decoder accepts.
    const packing = view.extensions.EXT_meshopt_compression ?? view.extensions.KHR_meshopt_compression;
    const bytes = await this.buffers.slice(packing ?? view, at);
    const byteLength = packing ? packing.count * packing.byteStride : bytes.length;
    if (packing) this.buffers.reserve(byteLength, at);

    const buffer = buffers.push({ uri: at.place, byteLength: bytes.length }) - 1;
    resources[at.place] = bytes as Uint8Array<ArrayBuffer>;
    const extensions = packing && { EXT_meshopt_compression: { ...packing, buffer, byteOffset: 0 } };
    bufferViews.push({ buffer, byteLength, byteStride: view.byteStride || undefined, extensions });
    this.viewNumbers.set(index, buffer);
    return buffer;
  }
}

/** The chosen elements, or all, as floats as wide as `type`. What the accessor is too narrow for is 1. */
export function floatsOf(
  accessor: DecodedAccessor,
  type: GltfAccessor['type'],
  chosen?: Uint32Array,
): Float32Array {
  const width = Accessor.getElementSize(type);
  const { values, stride } = accessor;
  const size = Accessor.getElementSize(accessor.type);
  const isSigned = values instanceof Int8Array || values instanceof Int16Array;
  const isNormalized = accessor.normalized && !(values instanceof Float32Array);
  const full = isNormalized ? 2 ** (8 * values.BYTES_PER_ELEMENT - Number(isSigned)) - 1 : 1;
  const least = isNormalized ? -1 : -Infinity;

  const count = chosen?.length ?? accessor.count;
  const floats = new Float32Array(width * count).fill(1);
  for (let i = 0; i < count; i++) {
    const at = stride * (chosen ? chosen[i] : i);
    for (let k = 0; k < size; k++) floats[width * i + k] = Math.max(values[at + k] / full, least);
  }
  return floats;
}
