// One .model part of a 3MF package: its objects, and the build that places them.

import type { Material } from '../../mesh/material.ts';
import { quote } from '../file-report.ts';
import { type Column, columnOf, computedColumn, GrowingArray } from '../growing-array.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';
import { checkVertex } from '../records.ts';
import type { Unit } from '../units.ts';
import { NO_ENTRY } from '../vertices.ts';
import { Properties, type Property } from './properties.ts';
import { type Children, readXml, type XmlElement } from './xml.ts';

const NAMESPACES = /\/3dmanufacturing\/(core|material|production|beamlattice)\//;
const UNITS = new Map<string, Unit>([
  ['micron', 'um'],
  ['millimeter', 'mm'],
  ['centimeter', 'cm'],
  ['meter', 'm'],
  ['inch', 'in'],
  ['foot', 'ft'],
]);

/** About what the lists of an object take before they hold anything. */
const BYTES_PER_OBJECT = 4096;

/** What a triangle has where neither it nor its object names a property. */
const UNPAINTED: Material = { baseColor: [0.7, 0.7, 0.7, 1] };

/** An item of the build, or a component of an object. */
export interface Placing {
  objectId: number;
  /** The part that has the object, if that is another. */
  path: string | undefined;
  transform: Float64Array | undefined;
  place: string;
}

export interface PartObject {
  name: string;
  /** Call it once, after the part has been read. */
  takeMesh?: () => PolygonModel;
  components: Placing[];
}

export interface ModelPart {
  file: ModelFile;
  /** Nothing if the part declares none. */
  unit: Unit | undefined;
  objects: Map<number, PartObject>;
  build: Placing[];
}

function placingOf(element: XmlElement): Placing {
  const values = element.numbers('transform');
  if (values.length > 0 && (values.length !== 12 || !values.every(Number.isFinite)))
    throw element.error('a transform must be 12 finite numbers');
  // The file has four rows of three, for row vectors, which are our columns.
  const columns = [0, 1, 2, 3].flatMap((i) => [...values.slice(3 * i, 3 * i + 3), Number(i === 3)]);
  return {
    objectId: element.number('objectid'),
    path: element.attributes.path,
    transform: values.length > 0 ? Float64Array.from(columns) : undefined,
    place: element.place,
  };
}

/** Gathers the mesh of one object. */
class MeshReader {
  readonly #file: ModelFile;
  readonly #properties: Properties;
  /** The object's own, for triangles that name none. */
  readonly #group: number | undefined;
  readonly #index: number;
  readonly #positions = new GrowingArray(Float64Array);
  readonly #corners = new GrowingArray(Uint32Array);
  readonly #cornerEntries = new GrowingArray(Uint32Array);
  readonly #labels = new GrowingArray(Uint32Array);
  readonly #entries = new Map<Property, number>();
  readonly #materials = new Map([[UNPAINTED, 0]]);

  constructor(object: XmlElement, properties: Properties, file: ModelFile) {
    this.#file = file;
    this.#properties = properties;
    [this.#group] = object.numbers('pid');
    [this.#index = 0] = object.numbers('pindex');
  }

  readonly readers: Children = {
    vertices: () => ({ vertex: (vertex) => void this.#addVertex(vertex) }),
    triangles: () => ({ triangle: (triangle) => void this.#addTriangle(triangle) }),
    beamlattice: (lattice) => void this.#file.report.warn('left out a lattice of beams', lattice),
  };

  take(): PolygonModel {
    const count = this.#corners.length / 3;
    const elements = { corners: this.#corners, sizes: computedColumn(count, () => 3) };
    if (this.#entries.size === 0) return { vertices: { positions: this.#positions }, elements };

    const used = [...this.#entries.keys()];
    const table = (name: 'color' | 'uv', blank: number[]): Column<Float32Array> | undefined =>
      used.some((property) => property[name])
        ? columnOf(Float32Array.from(used.flatMap((property) => property[name] ?? blank)))
        : undefined;
    const [colors, uvs] = [table('color', [1, 1, 1, 1]), table('uv', [0, 0])];
    this.#labels.padTo(count, 0);
    this.#cornerEntries.padTo(3 * count, NO_ENTRY);
    const entries = columnOf(this.#cornerEntries.take());
    return {
      vertices: { positions: this.#positions, colors, uvs },
      entries: { colors: colors && entries, uvs: uvs && entries },
      elements: { ...elements, labels: this.#labels },
      materials: [...this.#materials.keys()],
    };
  }

  #addVertex(vertex: XmlElement): void {
    for (const axis of 'xyz') this.#positions.push(vertex.number(axis));
  }

  #addTriangle(triangle: XmlElement): void {
    const firstCorner = this.#corners.length;
    for (const name of ['v1', 'v2', 'v3'])
      this.#corners.push(
        checkVertex(triangle.number(name), this.#positions.length / 3, this.#file.report, triangle),
      );

    const { pid, p1 } = triangle.attributes;
    const group =
      pid === undefined || (p1 === undefined && this.#group !== undefined)
        ? this.#group
        : triangle.number('pid');
    if (group === undefined) return;
    const firstIndex = p1 === undefined ? this.#index : triangle.number('p1');
    const first = this.#properties.get(group, firstIndex, triangle);
    if (!first) return;
    this.#labels.padTo(firstCorner / 3, 0);
    this.#labels.push(numberIn(this.#materials, first.material));
    this.#cornerEntries.padTo(firstCorner, NO_ENTRY);
    for (const name of ['p1', 'p2', 'p3']) {
      const own = triangle.attributes[name] && this.#properties.get(group, triangle.number(name), triangle);
      this.#cornerEntries.push(numberIn(this.#entries, own || first));
    }
  }
}

function numberIn<Key>(numbers: Map<Key, number>, key: Key): number {
  if (!numbers.has(key)) numbers.set(key, numbers.size);
  return numbers.get(key) as number;
}

export async function readModelPart(file: ModelFile): Promise<ModelPart> {
  const part: ModelPart = { file, unit: undefined, objects: new Map(), build: [] };
  const properties = new Properties(file);

  function readObject(element: XmlElement): Children {
    const object: PartObject = { name: element.attributes.name ?? '', components: [] };
    const id = element.number('id');
    if (part.objects.has(id)) throw element.error(`a second object has the id ${id}`);
    part.objects.set(id, object);
    file.reserve('geometry', BYTES_PER_OBJECT, element, 'its objects ask for');
    const mesh = new MeshReader(element, properties, file);
    return {
      mesh: () => {
        object.takeMesh = () => mesh.take();
        return mesh.readers;
      },
      components: () => ({ component: (component) => void object.components.push(placingOf(component)) }),
    };
  }

  function readRoot(model: XmlElement): Children {
    const { unit, requiredextensions = '' } = model.attributes;
    part.unit = UNITS.get(unit?.trim().toLowerCase() ?? '');
    if (unit !== undefined && !part.unit) throw model.error(`${quote(unit)} is no unit of 3MF`);
    for (const prefix of requiredextensions.match(/\S+/g) ?? []) {
      const namespace = model.attributes[`xmlns:${prefix}`];
      const name = /([a-z]+)[\d/]*$/i.exec(namespace?.slice(-100) ?? '')?.[1] ?? prefix;
      if (namespace && !NAMESPACES.test(namespace))
        file.report.warn(
          `the file requires the extension ${quote(name)}, which is not read`,
          model,
          'extension',
        );
    }
    return {
      resources: () => ({ ...properties.readers, object: readObject }),
      build: () => ({ item: (item) => void part.build.push(placingOf(item)) }),
    };
  }

  await readXml(file, NAMESPACES, { model: readRoot });
  await properties.loadTextures();
  return part;
}
