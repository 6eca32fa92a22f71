import { Renumbering } from '../mesh/arrays.ts';
import type { Material } from '../mesh/material.ts';
import { triangulate } from '../mesh/triangulate.ts';
import { type Elements, groupElements } from './element-list.ts';
import { type Column, everyValue, type FloatArray } from './growing-array.ts';
import type { ContentsNode, FileContents, ReadMesh } from './model-contents.ts';

import { type CornerEntries, pickVertices, unifyVertices, type Vertices } from './vertices.ts';

type Columns<Arrays> = {
  [Name in keyof Arrays]: Column<Extract<Arrays[Name], FloatArray | Uint32Array>>;
};

/** What the reader of a polygon format finds. Every corner names a vertex that exists. */
export interface PolygonModel {
  vertices: Columns<Vertices>;
  elements: Columns<Elements>;
  entries?: Columns<CornerEntries>;
  /** Those that the elements' labels number. */
  materials?: Material[];
  /** A colour for each element. It is used unless the vertices differ in colour. */
  elementColors?: Column<Float32Array>;
  /** The names that lead from the root to each part, and the part of each element. */
  parts?: { paths: string[][]; ofElements: Column<Uint32Array> };
}

function takeAll<Arrays>(columns: Columns<Arrays>): Arrays {
  const entries = Object.entries<Column<Uint32Array> | undefined>(columns as never);
  return Object.fromEntries(entries.map(([name, column]) => [name, column?.take()])) as Arrays;
}

export function colorsByElement({ vertices: { colors }, elementColors }: PolygonModel): boolean {
  if (!elementColors || !colors) return elementColors !== undefined;
  const first = colors.slice(0, 4);
  return everyValue(colors, (value, at) => value === first[at % 4]);
}

/** For each corner, the number of its element. */
export function elementsOfCorners({ corners, sizes }: Elements): Uint32Array {
  const numbers = new Uint32Array(corners.length);
  for (let element = 0, corner = 0; element < sizes.length; corner += sizes[element++])
    numbers.fill(element, corner, corner + sizes[element]);
  return numbers;
}

function unified(model: PolygonModel, elements: Elements): Vertices {
  const colors = colorsByElement(model) ? model.elementColors?.take() : undefined;
  const vertices = takeAll<Vertices>(model.vertices);
  const entries = takeAll<CornerEntries>(model.entries ?? {});
  if (!colors) return unifyVertices(vertices, elements.corners, entries);
  return unifyVertices({ ...vertices, colors }, elements.corners, {
    ...entries,
    colors: elementsOfCorners(elements),
  });
}

export function meshOf(vertices: Vertices, elements: Elements, materials: Material[] | undefined): ReadMesh {
  const [points, lines, faces] = elements.sizes.every((size) => size >= 3)
    ? [undefined, undefined, elements]
    : groupElements(elements, 3, (at) => Math.min(elements.sizes[at], 3) - 1);
  const { indices, innerEdges, labels } = triangulate(vertices.positions, faces);
  const { positions, normals, uvs, colors } = vertices;
  const mesh: ReadMesh = {
    positions,
    normals,
    uvs,
    colors,
    indices,
    innerEdges,
    materials,
    materialIndices: labels,
  };
  if (lines?.sizes.length) Object.assign(mesh, { lines: lines.corners, lineMaterialIndices: lines.labels });
  if (points?.sizes.length) {
    Object.assign(mesh, { points: points.corners, pointMaterialIndices: points.labels });
  }
  return mesh;
}

export function treeOf(paths: string[][]): ContentsNode {
  const root: ContentsNode = { name: '', children: [] };
  const nodes = new Map<string, ContentsNode>();
  for (const [mesh, path] of paths.entries()) {
    let node = root;
    let key = '';
    for (const name of paths.length > 1 ? path : []) {
      key += `\n${name}`;
      const child = nodes.get(key) ?? { name, children: [] };
      if (!nodes.has(key)) node.children.push(child);
      nodes.set(key, child);
      node = child;
    }
    node.mesh = mesh;
  }
  return root;
}

/** Splits the faces, and makes a mesh of each part that has any element. A lone part is the root. */
export function assemble(model: PolygonModel): FileContents {
  const { materials, parts } = model;
  const elements = takeAll<Elements>(model.elements);
  const ofElements = parts?.ofElements.take() ?? [];
  const vertices = unified(model, elements);
  const groups = (parts ? groupElements(elements, parts.paths.length, (at) => ofElements[at]) : [elements])
    .map((group, part) => ({ group, path: parts?.paths[part] ?? [] }))
    .filter(({ group }) => group.sizes.length > 0);

  const vertexNumbers = new Renumbering(vertices.positions.length / 3);
  const materialNumbers = new Renumbering(materials?.length ?? 0);
  const meshes = groups.map(({ group }) => {
    const own = groups.length > 1 ? pickVertices(vertices, vertexNumbers.compact(group.corners)) : vertices;
    const used =
      materials && group.labels && [...materialNumbers.compact(group.labels)].map((at) => materials[at]);
    return meshOf(
      own,
      used?.length === 1 ? { corners: group.corners, sizes: group.sizes } : group,
      used ?? materials,
    );
  });
  return { meshes, root: treeOf(groups.map(({ path }) => path)), cameras: [] };
}
