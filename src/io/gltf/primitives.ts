import { Renumbering } from '../../mesh/arrays.ts';
import type { FileReport, Locator } from '../file-report.ts';
import { checkVertex } from '../records.ts';
import type { Vertices } from '../vertices.ts';
import { type AccessorDecoder, floatsOf } from './decode-accessors.ts';
import type { Geometry } from './geometry.ts';
import type { GltfAccessor, GltfPrimitive } from './schema.ts';
import { type Influences, type Skin, skinned } from './skinning.ts';

/** How a mesh is bent. */
export interface Pose {
  /** Of the morph targets. */
  weights: number[];
  skin?: Skin;
}

/** For each mode: the corners of an element, how many elements n indices make, and which index is corner k of element i. */
const MODES: [
  size: number,
  countOf: (n: number) => number,
  cornerOf: (i: number, k: number, n: number) => number,
][] = [
  [1, (n) => n, (i) => i],
  [2, (n) => n / 2, (i, k) => 2 * i + k],
  [2, (n) => (n < 2 ? 0 : n), (i, k, n) => (i + k) % n],
  [2, (n) => n - 1, (i, k) => i + k],
  [3, (n) => n / 3, (i, k) => 3 * i + k],
  [3, (n) => n - 2, (i, k) => i + (i % 2 ? (3 - k) % 3 : k)],
  [3, (n) => n - 2, (i, k) => (k === 2 ? 0 : i + k + 1)],
];
const TRIANGLES = 4;

/** What each of the optional attributes is called in the file. */
export type AttributeNames = Partial<Record<'uvs' | 'secondUvs' | 'tangents', string>>;

/** The accessors that `PrimitiveReader` will ask for. */
export function accessorsOf(
  { attributes, indices, targets }: GltfPrimitive,
  weights: number[],
  names: AttributeNames,
  isSkinned: boolean,
): number[] {
  const isRead = (name: string): boolean =>
    ['POSITION', 'NORMAL', 'COLOR_0', ...Object.values(names)].includes(name) ||
    (isSkinned && /^(JOINTS|WEIGHTS)_\d+$/.test(name));
  return [
    indices,
    ...Object.entries(attributes).map(([name, index]) => (isRead(name) ? index : undefined)),
    ...targets.flatMap(({ POSITION, NORMAL }, target) => (weights[target] ? [POSITION, NORMAL] : [])),
  ].filter((index) => index !== undefined);
}

export class PrimitiveReader {
  private readonly accessors: AccessorDecoder;
  private readonly report: FileReport;
  /** By vertex count, since thousands of primitives may share one long accessor. */
  private readonly renumberings = new Map<number, Renumbering>();

  constructor(accessors: AccessorDecoder, report: FileReport) {
    this.accessors = accessors;
    this.report = report;
  }

  /** How many indices the primitive has, or vertices in their place. */
  lengthOf({ attributes, indices }: GltfPrimitive): number {
    return (
      indices === undefined
        ? this.accessors.get(attributes.POSITION, 'VEC3')
        : this.accessors.get(indices, 'SCALAR')
    ).count;
  }

  read(primitive: GltfPrimitive, { weights, skin }: Pose, names: AttributeNames, at: Locator): Geometry {
    const { attributes, targets, extensions } = primitive;
    const vertexCount = this.accessors.get(attributes.POSITION, 'VEC3').count;
    const mode = extensions.KHR_draco_mesh_compression ? TRIANGLES : primitive.mode;
    const corners = this.cornersOf(primitive, mode, vertexCount, at);
    const renumbering = this.renumberings.get(vertexCount) ?? new Renumbering(vertexCount);
    this.renumberings.set(vertexCount, renumbering);
    const used = renumbering.compact(corners);

    const read = (index: number | undefined, ...types: GltfAccessor['type'][]): Float32Array | undefined => {
      if (index === undefined) return undefined;
      const accessor = this.accessors.get(index, ...types);
      if (accessor.count >= vertexCount) return floatsOf(accessor, types[0], used);
      throw this.report.error(
        `accessors[${index}] has ${accessor.count} elements for ${vertexCount} vertices`,
        at,
      );
    };
    const morphed = (name: string): Float32Array | undefined => {
      const values = read(attributes[name], 'VEC3');
      for (const [target, displacements] of targets.entries()) {
        const shifts = values && weights[target] ? read(displacements[name], 'VEC3') : undefined;
        if (values && shifts)
          for (let i = 0; i < values.length; i++) values[i] += weights[target] * shifts[i];
      }
      return values;
    };

    const vertices: Vertices = {
      positions: morphed('POSITION') as Float32Array,
      normals: morphed('NORMAL'),
      uvs: read(attributes[names.uvs ?? ''], 'VEC2'),
      colors: read(attributes.COLOR_0, 'VEC4', 'VEC3'),
      secondUvs: read(attributes[names.secondUvs ?? ''], 'VEC2'),
      tangents: read(attributes[names.tangents ?? ''], 'VEC4'),
    };
    const geometry = { vertices, corners, size: MODES[mode][0] };
    if (!skin) return geometry;
    const influences: Influences[] = [];
    for (let set = 0; ; set++) {
      const joints = read(attributes[`JOINTS_${set}`], 'VEC4');
      const shares = read(attributes[`WEIGHTS_${set}`], 'VEC4');
      if (!joints || !shares) break;
      influences.push({ joints, shares });
    }
    return skinned(geometry, influences, skin, (cause) => this.report.error(cause, at));
  }

  private cornersOf(primitive: GltfPrimitive, mode: number, vertexCount: number, at: Locator): Uint32Array {
    const indices =
      primitive.indices === undefined ? undefined : this.accessors.get(primitive.indices, 'SCALAR');
    const length = this.lengthOf(primitive);
    const [size, countOf, cornerOf] = MODES[mode];
    if (!Number.isInteger(countOf(length)))
      this.report.warn(`ignored the end of a list whose length is no multiple of ${size}`, at);
    const count = Math.max(Math.floor(countOf(length)), 0);
    const corners = new Uint32Array(size * count);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < size; k++) {
        const place = cornerOf(i, k, length);
        corners[size * i + k] = checkVertex(
          indices ? indices.values[indices.stride * place] : place,
          vertexCount,
          this.report,
          at,
        );
      }
    }
    return corners;
  }
}
