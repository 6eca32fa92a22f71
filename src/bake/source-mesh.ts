// The meshes of a model as the baker reads them: a batch at a time, as often as it likes.

import { FileReport } from '../io/file-report.ts';
import type { Column, FloatArray } from '../io/growing-array.ts';
import { mendMesh } from '../io/mend-mesh.ts';
import type { FileContents, ReadMesh } from '../io/model-contents.ts';
import type { ModelFile } from '../io/model-file.ts';
import {
  colorsByElement,
  elementsOfCorners,
  meshOf,
  type PolygonModel,
  treeOf,
} from '../io/polygon-model.ts';
import type { Destination } from '../io/read-files.ts';
import { ATTRIBUTE_NAMES, ATTRIBUTES, pickRecords, type Vertices } from '../io/vertices.ts';
import { concatenate, numbersBelow, pickValues } from '../mesh/arrays.ts';
import { cornersByVertex } from '../mesh/normals.ts';

/** Every batch has the same materials. Together they have the mesh's triangles, lines and points in order. */
export type SourceMesh = () => Iterable<ReadMesh>;

/** Some megabytes, and some tens of milliseconds. */
const BATCH_ELEMENTS = 2 ** 16;
/** Records that lie far apart are read a window at a time, so faces in any order cost few reads. */
const WINDOW_BITS = 12;

/** Elements that follow each other in the file, and are of one part. */
interface Run {
  start: number;
  end: number;
  firstCorner: number;
  endCorner: number;
}

type Field = { width: number; blank: number };

/** Reads all from the least of the chosen records to the greatest, unless that is more than `maxSpan` of them. */
function gatherSpan<Values extends FloatArray>(
  column: Column<Values>,
  chosen: Uint32Array,
  field: Field,
  maxSpan: number,
): Values | undefined {
  const count = column.length / field.width;
  let [first, end] = [count, 0];
  for (let i = 0; i < chosen.length; i++) {
    if (chosen[i] < first) first = chosen[i];
    if (chosen[i] >= end && chosen[i] < count) end = chosen[i] + 1;
  }
  if (end - first > maxSpan) return undefined;
  const places = new Uint32Array(chosen.length);
  for (let i = 0; i < chosen.length; i++) places[i] = chosen[i] - first;
  return pickRecords(column.slice(field.width * first, field.width * Math.max(first, end)), places, field);
}

/** The chosen records of a column. One that it lacks is blank. */
function gather<Values extends FloatArray>(
  column: Column<Values>,
  chosen: Uint32Array,
  field: Field,
): Values {
  const together = gatherSpan(column, chosen, field, 4 * chosen.length);
  if (together) return together;

  const { width } = field;
  const count = column.length / width;
  const windows = chosen.map((record) => Math.min(record, count) >>> WINDOW_BITS);
  const { starts, corners: places } = cornersByVertex(windows, (count >>> WINDOW_BITS) + 1);
  const gathered = pickRecords(column.slice(0, 0), chosen, field);
  for (let window = 0; window <= count >>> WINDOW_BITS; window++) {
    if (starts[window] === starts[window + 1]) continue;
    const own = places.subarray(starts[window], starts[window + 1]);
    const values = gatherSpan(column, pickValues(chosen, own), field, Infinity) as Values;
    for (let i = 0; i < own.length; i++)
      for (let k = 0; k < width; k++) gathered[width * own[i] + k] = values[width * i + k];
  }
  return gathered;
}

/** For each part, its batches. Each of those is a list of runs. */
function batchesOfParts({ elements, parts }: PolygonModel): Run[][][] {
  const batches = Array.from(parts?.paths ?? [[]], (): Run[][] => []);
  const filled = new Uint32Array(batches.length).fill(BATCH_ELEMENTS);
  let corner = 0;
  for (let first = 0; first < elements.sizes.length; first += BATCH_ELEMENTS) {
    const end = Math.min(first + BATCH_ELEMENTS, elements.sizes.length);
    const [sizes, owners] = [elements.sizes.slice(first, end), parts?.ofElements.slice(first, end)];
    for (let i = 0, j = 0; i < sizes.length; i = j) {
      const [part, firstCorner] = [owners?.[i] ?? 0, corner];
      while (j < sizes.length && (owners?.[j] ?? 0) === part) corner += sizes[j++];
      if (filled[part] >= BATCH_ELEMENTS) {
        batches[part].push([]);
        filled[part] = 0;
      }
      batches[part].at(-1)?.push({ start: first + i, end: first + j, firstCorner, endCorner: corner });
      filled[part] += j - i;
    }
  }
  return batches;
}

function ofElements(column: Column<Uint32Array>, runs: Run[]): Uint32Array {
  return concatenate(
    Uint32Array,
    runs.map(({ start, end }) => column.slice(start, end)),
  );
}

function ofCorners(column: Column<Uint32Array>, runs: Run[]): Uint32Array {
  return concatenate(
    Uint32Array,
    runs.map(({ firstCorner, endCorner }) => column.slice(firstCorner, endCorner)),
  );
}

/** A vertex for each corner. Welding joins them again. */
function verticesOf(
  model: PolygonModel,
  runs: Run[],
  sizes: Uint32Array,
  isColoredByElement: boolean,
): Vertices {
  const corners = ofCorners(model.elements.corners, runs);
  const vertices: Vertices = { positions: gather(model.vertices.positions, corners, { width: 3, blank: 0 }) };
  for (const name of ATTRIBUTE_NAMES) {
    const [values, entries] = [model.vertices[name], model.entries?.[name]];
    if (values)
      vertices[name] = gather(values, entries ? ofCorners(entries, runs) : corners, ATTRIBUTES[name]);
  }
  if (isColoredByElement && model.elementColors) {
    const numbers = concatenate(
      Uint32Array,
      runs.map(({ start, end }) => numbersBelow(end - start).map((i) => start + i)),
    );
    const chosen = elementsOfCorners({ corners, sizes }).map((element) => numbers[element]);
    vertices.colors = gather(model.elementColors, chosen, ATTRIBUTES.colors);
  }
  return vertices;
}

function partOf(
  model: PolygonModel,
  batches: Run[][],
  isColoredByElement: boolean,
  report: FileReport,
): SourceMesh {
  const { labels } = model.elements;
  const used = new Map<number, number>();
  for (const runs of labels ? batches : [])
    for (const label of ofElements(labels as Column<Uint32Array>, runs))
      if (!used.has(label)) used.set(label, used.size);
  const materials = labels
    ? Array.from(used.keys(), (label) => model.materials?.[label] ?? {})
    : model.materials;
  let reports = report;

  return function* () {
    for (const runs of batches) {
      const sizes = ofElements(model.elements.sizes, runs);
      const vertices = verticesOf(model, runs, sizes, isColoredByElement);
      const corners = numbersBelow(vertices.positions.length / 3);
      const own =
        labels && used.size > 1
          ? ofElements(labels, runs).map((label) => used.get(label) as number)
          : undefined;
      const mesh = meshOf(vertices, { corners, sizes, labels: own }, materials);
      mendMesh(mesh, reports);
      yield mesh;
    }
    // What there is to say has been said once.
    reports = new FileReport(report.name, new Map());
  };
}

function polygons(model: PolygonModel, { report }: ModelFile): FileContents<SourceMesh> {
  const isColoredByElement = colorsByElement(model);
  const parts = batchesOfParts(model)
    .map((batches, part) => ({ batches, path: model.parts?.paths[part] ?? [] }))
    .filter(({ batches }) => batches.length > 0);
  return {
    meshes: parts.map(({ batches }) => partOf(model, batches, isColoredByElement, report)),
    root: treeOf(parts.map(({ path }) => path)),
    cameras: [],
  };
}

/** The polygon formats stay on their shelf. glTF comes whole, as its buffers do. */
export const BATCHES: Destination<SourceMesh> = {
  keepsVariants: true,
  polygons,
  meshes: (contents) => ({ ...contents, meshes: contents.meshes.map((mesh) => () => [mesh]) }),
  baked: (_, { report }) =>
    Promise.reject(report.error('it is baked already; bake the model that it came from')),
};
