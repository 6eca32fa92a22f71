import { badArgument, describe } from '../arguments.ts';
import {
  keptAttributes,
  MAX_MATERIALS,
  materialWord,
  ROW_ATTRIBUTES,
  type SourceAttributes,
} from './attributes.ts';
import {
  type CheckedMaterial,
  checkMaterial,
  NO_MATERIALS,
  summaryOf,
  tileImage,
  uvAttributesOf,
} from './check-material.ts';
import type { Material } from './material.ts';
import type { MeshSource } from './mesh-source.ts';
import { copyOf, copyRange, inSlices, type Sliced } from './slices.ts';

/** A source whose arrays are typed, agree in length, and index only vertices that exist. */
export interface CheckedSource extends SourceAttributes {
  positions: Float32Array | Float64Array;
  indices: Uint32Array;
  lines?: Uint32Array;
  points?: Uint32Array;
  normals?: Float32Array;
  innerEdges?: Uint8Array;
  /** If one material is in use: the flags that it gives every cluster. */
  materialFlags?: number;
  /** Set for a part of a mesh, whose offset has been taken off the whole. */
  isCentred?: boolean;
}

const PRIMITIVES = [
  { noun: 'triangle', list: 'indices', width: 3, materialList: 'materialIndices' },
  { noun: 'line', list: 'lines', width: 2, materialList: 'lineMaterialIndices' },
  { noun: 'point', list: 'points', width: 1, materialList: 'pointMaterialIndices' },
] as const;

function checkNumbers(values: ArrayLike<number>, width: number, name: string): void {
  if (typeof values?.length !== 'number') {
    throw badArgument(`${name} must be an array of numbers, not ${describe(values)}`);
  }
  if (values.length > 0 && typeof values[0] !== 'number') {
    throw badArgument(
      `${name} must be a flat array of numbers, but its first entry is of type ${typeof values[0]}`,
    );
  }
  if (values.length % width !== 0)
    throw badArgument(`${name} has ${values.length} numbers, which is no multiple of ${width}`);
}

function isIndex(value: number, count: number): boolean {
  return value >= 0 && value < count && Number.isInteger(value);
}

function* checkedVertices(
  source: MeshSource,
  { noun, list, width }: (typeof PRIMITIVES)[number],
): Sliced<Uint32Array> {
  const vertexCount = source.positions.length / 3;
  const given = source[list] ?? [];
  const checked = new Uint32Array(given.length);
  yield* inSlices(checked.length, (start, end) => {
    for (let i = start; i < end; i++) {
      if (isIndex(given[i], vertexCount)) continue;
      throw badArgument(
        `${list}[${i}] is ${given[i]}, which is out of range: ${noun} ${Math.floor(i / width)} names none of the ${vertexCount} vertices`,
      );
    }
    copyRange(given, checked, start, end);
  });
  return checked;
}

function* verticesInOrder(count: number): Sliced<Uint32Array> {
  const indices = new Uint32Array(count);
  yield* inSlices(count, (start, end) => {
    for (let i = start; i < end; i++) indices[i] = i;
  });
  return indices;
}

/** How many triangles, lines and points there are. */
function checkLengths(source: MeshSource): number[] {
  checkNumbers(source?.positions, 3, 'positions');
  const { positions, indices, lines, points, normals, innerEdges } = source;
  const vertexCount = positions.length / 3;
  const counts = PRIMITIVES.map(({ list, width }) => {
    if (source[list] !== undefined) checkNumbers(source[list], width, list);
    return (source[list]?.length ?? 0) / width;
  });
  if (!indices && !lines && !points) counts[0] = vertexCount / 3;
  if (!Number.isInteger(counts[0])) {
    throw badArgument(`without indices the vertices must come in threes, but there are ${vertexCount}`);
  }
  if (normals && normals.length !== positions.length) {
    throw badArgument(`normals has ${normals.length} numbers, but positions has ${positions.length}`);
  }
  if (innerEdges && innerEdges.length !== counts[0]) {
    throw badArgument(`innerEdges has ${innerEdges.length} masks, but there are ${counts[0]} triangles`);
  }
  const checkRows = (name: keyof MeshSource, width: number, count: number, noun: string): void => {
    const values = source[name] as ArrayLike<number> | undefined;
    if (values === undefined) return;
    checkNumbers(values, 1, name);
    if (values.length === width * count) return;
    throw badArgument(
      `${name} has ${values.length} numbers, but needs ${width} for each of ${count} ${noun}`,
    );
  };
  for (const { name, width } of ROW_ATTRIBUTES) checkRows(name, width, vertexCount, 'vertices');
  for (const [i, { materialList, noun }] of PRIMITIVES.entries())
    checkRows(materialList, 1, counts[i], `${noun}s`);
  return counts;
}

/**
 * What has been checked for the meshes of one model, by the flags of their texture coordinates. Each entry is a
 * list of one material, which all meshes that have just that one share.
 */
export type KnownMaterials = Map<Material, readonly CheckedMaterial[]>[];

function* checkOnce(
  source: MeshSource,
  index: number,
  known: KnownMaterials,
): Sliced<readonly CheckedMaterial[]> {
  const material = source.materials?.[index] as Material;
  const attributes = uvAttributesOf(source);
  known[attributes] ??= new Map();
  const list = known[attributes].get(material) ?? [
    yield* checkMaterial(material, attributes, `materials[${index}]`, tileImage),
  ];
  known[attributes].set(material, list);
  return list;
}

/** Keeps the materials that are in use, in order of first use. */
function* checkMaterials(
  source: MeshSource,
  counts: number[],
  known: KnownMaterials,
): Sliced<{ materials: readonly CheckedMaterial[]; materialWords?: Uint32Array }> {
  const { materials: given = [] } = source;
  if (!Array.isArray(given) || given.length > MAX_MATERIALS) {
    throw badArgument(`materials must be a list of up to ${MAX_MATERIALS}, not ${describe(given)}`);
  }
  if (PRIMITIVES.every(({ materialList }) => !source[materialList])) {
    return { materials: given.length > 0 ? yield* checkOnce(source, 0, known) : NO_MATERIALS };
  }

  const numbers = new Map<number, number>();
  const words = new Uint32Array(counts[0] + counts[1] + counts[2]);
  let first = 0;
  for (const [kind, { materialList }] of PRIMITIVES.entries()) {
    const indices = source[materialList];
    yield* inSlices(counts[kind], (start, end) => {
      for (let i = start; i < end; i++) {
        const index = indices ? indices[i] : 0;
        if (!isIndex(index, given.length)) {
          throw badArgument(`${materialList}[${i}] is ${index}, but there are ${given.length} materials`);
        }
        if (!numbers.has(index)) numbers.set(index, numbers.size);
        words[first + i] = numbers.get(index) as number;
      }
    });
    first += counts[kind];
  }
  const materials: CheckedMaterial[] = [];
  for (const index of numbers.keys()) materials.push(...(yield* checkOnce(source, index, known)));
  return { materials, materialWords: materials.length < 2 ? undefined : words };
}

/** Drops the attributes that these materials do not read, and notes the flags that they give. */
export function* fitToMaterials(source: CheckedSource, materials: readonly CheckedMaterial[]): Sliced<void> {
  const kept = keptAttributes(summaryOf(materials).attributes);
  for (const { name, flag } of ROW_ATTRIBUTES) if (!(kept & flag)) source[name] = undefined;
  const words = source.materialWords;
  source.materialFlags = words ? 0 : (materials[0]?.clusterFlags ?? 0);
  if (!words) return;
  yield* inSlices(words.length, (start, end) => {
    for (let i = start; i < end; i++) {
      const number = words[i] % MAX_MATERIALS;
      words[i] = materialWord(number, materials[number].clusterFlags);
    }
  });
}

/** Copies the arrays, so that the copies can move to a worker. The materials need not go there. */
export function* checkSource(
  source: MeshSource,
  known: KnownMaterials = [],
): Sliced<[CheckedSource, readonly CheckedMaterial[]]> {
  const counts = checkLengths(source);
  const { positions, indices, lines, points, normals, innerEdges } = source;
  const checked: CheckedSource = {
    indices: indices ? yield* checkedVertices(source, PRIMITIVES[0]) : yield* verticesInOrder(3 * counts[0]),
    lines: lines && (yield* checkedVertices(source, PRIMITIVES[1])),
    points: points && (yield* checkedVertices(source, PRIMITIVES[2])),
    positions:
      positions instanceof Float32Array
        ? yield* copyOf(positions, Float32Array)
        : yield* copyOf(positions, Float64Array),
    normals: normals && (yield* copyOf(normals, Float32Array)),
    innerEdges: innerEdges && (yield* copyOf(innerEdges, Uint8Array)),
  };
  for (const { name } of ROW_ATTRIBUTES)
    checked[name] = source[name] && (yield* copyOf(source[name], Float32Array));
  const { materials, materialWords } = yield* checkMaterials(source, counts, known);
  checked.materialWords = materialWords;
  yield* fitToMaterials(checked, materials);
  return [checked, materials];
}
