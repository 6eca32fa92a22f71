import type { Material } from '../../mesh/material.ts';
import { ColorList, saturate } from '../colors.ts';
import { ElementList } from '../element-list.ts';
import { type FileReport, type Locator, quote } from '../file-report.ts';
import {
  type Column,
  computedColumn,
  convertedColumn,
  type FloatArray,
  GrowingArray,
  type Shelf,
} from '../growing-array.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';
import { checkVertex, isVertex } from '../records.ts';
import { NO_ENTRY } from '../vertices.ts';
import type { PlyRecord, RecordSink } from './body.ts';
import type { Element, Header } from './header.ts';

const STRIP_RESTARTS = [-1, 0xffffffff];
const VERTEX_LIST = /^vert(ex|ices)?_?(ind(ex|exes|ices)|ids?)?$/;

/** The first spherical harmonic, which is the same in all directions. A splat's colour is grey plus a multiple. */
const FIRST_HARMONIC = 0.5 / Math.sqrt(Math.PI);

/** The names that writers give to each group of properties. */
const SPELLINGS = {
  position: ['x y z'],
  normal: ['nx ny nz', 'normal_x normal_y normal_z'],
  uv: ['s t', 'u v', 'texture_u texture_v', 'texture_s texture_t'],
  color: ['red green blue', 'r g b', 'diffuse_red diffuse_green diffuse_blue'],
  harmonics: ['f_dc_0 f_dc_1 f_dc_2'],
  alpha: ['alpha', 'a', 'diffuse_alpha'],
  ends: ['vertex1 vertex2', 'vertex_1 vertex_2', 'v1 v2'],
  texture: ['texnumber'],
};

/** The numbers of a group's scalar properties, if all are there. */
function findScalars({ properties }: Element, group: keyof typeof SPELLINGS): number[] | undefined {
  return SPELLINGS[group]
    .map((names) =>
      names
        .split(' ')
        .map((wanted) => properties.findIndex(({ name, lengthType }) => name === wanted && !lengthType)),
    )
    .find((found) => !found.includes(-1));
}

function findList({ properties }: Element, pattern: RegExp): number {
  return properties.findIndex(({ name, lengthType }) => lengthType && pattern.test(name));
}

/** The colours of an element. Bytes run to 255; the range of other types depends on the writer. */
class ElementColors {
  private readonly list: ColorList;
  private readonly channels: number[];
  private readonly isByte: boolean;
  private readonly harmonics: number[] | undefined;

  constructor(element: Element, shelf: Shelf | undefined) {
    this.list = new ColorList(shelf);
    const rgb = findScalars(element, 'color');
    this.channels = rgb ? [...rgb, ...(findScalars(element, 'alpha') ?? [])] : [];
    this.isByte = rgb !== undefined && element.properties[rgb[0]].type === 'uint8';
    this.harmonics = rgb ? undefined : findScalars(element, 'harmonics');
  }

  add(index: number, values: Float64Array): void {
    const { channels, harmonics } = this;
    if (harmonics) {
      const [red, green, blue] = harmonics.map((channel) => saturate(0.5 + FIRST_HARMONIC * values[channel]));
      this.list.add(red, green, blue);
    }
    if (channels.length === 0) return;
    this.list.padTo(index);
    const alpha = channels.length > 3 ? values[channels[3]] : undefined;
    this.list.add(values[channels[0]], values[channels[1]], values[channels[2]], alpha);
  }

  column(): Column<Float32Array> | undefined {
    return this.list.column(this.isByte ? 255 : undefined);
  }
}

/** Knows what the elements mean, whatever their encoding. */
export class MeshBuilder {
  private readonly at: Locator;
  private readonly report: FileReport;
  private readonly elements: ElementList;
  private readonly positions: GrowingArray<FloatArray>;
  private readonly normals: GrowingArray<Float32Array>;
  private readonly vertexUvs: GrowingArray<Float32Array>;
  private readonly cornerUvs: GrowingArray<Float32Array>;
  private readonly textures: GrowingArray<Uint32Array>;
  private readonly shelf: Shelf | undefined;
  private readonly vertexColors: ElementColors;
  private faceColors?: ElementColors;
  /** The header's, until more are found. */
  private vertexCount: number;
  private isPointCloud = true;

  constructor({ encoding, elements }: Header, at: Locator, { report, shelf }: ModelFile) {
    const [vertices, repeat] = elements.filter(({ name }) => name === 'vertex');
    if (!vertices) throw report.error('the header has no "vertex" element');
    if (repeat) throw report.error('the header has a second "vertex" element', repeat);
    const position = findScalars(vertices, 'position');
    if (!position && vertices.properties.some(({ name }) => name === 'packed_position'))
      throw report.error('this is a compressed Gaussian splat; export it as a plain PLY', vertices);
    if (findScalars(vertices, 'harmonics'))
      report.warn('this is a Gaussian splat, and its splats are drawn as points of their mean colour');
    if (!position) throw report.error('vertices need the properties x, y and z', vertices);
    this.at = at;
    this.report = report;
    this.vertexCount = vertices.count;
    this.shelf = shelf;
    this.elements = new ElementList(report, shelf);
    this.normals = new GrowingArray(Float32Array, shelf);
    this.vertexUvs = new GrowingArray(Float32Array, shelf);
    this.cornerUvs = new GrowingArray(Float32Array, shelf);
    this.textures = new GrowingArray(Uint32Array, shelf);
    this.vertexColors = new ElementColors(vertices, shelf);
    // Text keeps all its digits, whatever type it claims: surveys write doubles under "float".
    const isSingle =
      encoding !== 'ascii' && position.every((index) => vertices.properties[index].type === 'float32');
    this.positions = new GrowingArray<FloatArray>(isSingle ? Float32Array : Float64Array, shelf);
  }

  sinkFor(element: Element): RecordSink {
    if (element.name === 'vertex') return this.vertexSink(element);
    if (element.name === 'face') return this.faceSink(element);
    if (element.name === 'tristrips') return this.stripSink(element);
    if (element.name === 'edge') return this.edgeSink(element);
    if (findList(element, VERTEX_LIST) >= 0)
      this.report.warn(`skipped the unknown element ${quote(element.name)}, which lists vertices`, element);
    return () => {};
  }

  /** Whether a record that has the element's layout also makes sense as one of its records. */
  isPlausible(element: Element, { values, lists }: PlyRecord): boolean {
    if (element.name !== 'face') return true;
    const list = findList(element, VERTEX_LIST);
    return values[list] >= 3 && lists[list].every((vertex) => isVertex(vertex, this.vertexCount));
  }

  finish(materials: Material[]): PolygonModel {
    const { elements, cornerUvs, textures } = this;
    if (this.isPointCloud)
      for (let vertex = 0; vertex < this.vertexCount; vertex++) elements.addPoint(vertex);
    const uvCount = cornerUvs.length / 2;
    const uvs = uvCount > 0 ? cornerUvs : this.vertexUvs;
    const uvEntries = computedColumn(elements.cornerCount, (at) => (at < uvCount ? at : NO_ENTRY));
    if (materials.length > 0) textures.padTo(elements.count, 0);
    // A face whose texture is not listed has a plain material, after the others.
    const labels =
      materials.length > 0
        ? convertedColumn(textures, (listed) => listed.map((at) => Math.min(at, materials.length)))
        : undefined;
    return {
      vertices: {
        positions: this.positions,
        normals: this.normals.length > 0 ? this.normals : undefined,
        uvs: uvs.length > 0 ? uvs : undefined,
        colors: this.vertexColors.column(),
      },
      elements: { ...elements.columns, labels },
      entries: { uvs: uvCount > 0 ? uvEntries : undefined },
      materials: labels && [...materials, {}],
      elementColors: this.faceColors?.column(),
    };
  }

  private vertexSink(element: Element): RecordSink {
    const { positions, normals, vertexUvs, vertexColors } = this;
    const [x, y, z] = findScalars(element, 'position') ?? [];
    const normal = findScalars(element, 'normal');
    const uv = findScalars(element, 'uv');
    let count = 0;
    return ({ values }) => {
      positions.pushThree(values, x, y, z);
      if (normal) normals.pushThree(values, normal[0], normal[1], normal[2]);
      if (uv) {
        vertexUvs.push(values[uv[0]]);
        vertexUvs.push(1 - values[uv[1]]);
      }
      vertexColors.add(count++, values);
      if (count > this.vertexCount) this.vertexCount = count;
    };
  }

  private faceSink(element: Element): RecordSink {
    const { elements, cornerUvs, textures } = this;
    const list = this.findVertexList(element);
    const uvList = findList(element, /^texcoords?$/);
    const [texture] = findScalars(element, 'texture') ?? [];
    this.faceColors ??= new ElementColors(element, this.shelf);
    const { faceColors } = this;
    const isBare = uvList < 0 && texture === undefined && !findScalars(element, 'color');
    return ({ values, lists }) => {
      const size = values[list];
      const corners = lists[list];
      for (let corner = 0; corner < size; corner++) {
        if (!isVertex(corners[corner], this.vertexCount)) this.checked(corners[corner]);
      }
      if (size === 3) elements.addTriangle(corners);
      else for (let corner = 0; corner < size; corner++) elements.addCorner(corners[corner]);
      if ((size !== 3 && !elements.closeFace(this.at)) || isBare) return;
      faceColors.add(elements.count - 1, values);
      if (texture !== undefined) {
        textures.padTo(elements.count - 1, 0);
        textures.push(values[texture]);
      }
      if (uvList < 0 || values[uvList] !== 2 * size) return;
      cornerUvs.padTo(2 * (elements.cornerCount - size), 0);
      for (let at = 0; at < 2 * size; at++)
        cornerUvs.push(at % 2 ? 1 - lists[uvList][at] : lists[uvList][at]);
    };
  }

  private stripSink(element: Element): RecordSink {
    const { elements } = this;
    const list = this.findVertexList(element);
    return ({ values, lists }) => {
      const strip = lists[list];
      for (let at = 0, length = 0; at < values[list]; at++) {
        length = STRIP_RESTARTS.includes(strip[at]) ? 0 : length + 1;
        if (length > 0) this.checked(strip[at]);
        if (length < 3) continue;
        const [older, newer, newest] = [strip[at - 2], strip[at - 1], strip[at]];
        // A repeated vertex stitches two strips together, and makes no triangle.
        if (older === newer || newer === newest || newest === older) continue;
        elements.addCorner(length % 2 ? older : newer);
        elements.addCorner(length % 2 ? newer : older);
        elements.addCorner(newest);
        elements.closeFace(this.at);
      }
    };
  }

  private edgeSink(element: Element): RecordSink {
    const ends = findScalars(element, 'ends');
    const list = findList(element, VERTEX_LIST);
    if (!ends && list < 0) {
      this.report.warn('skipped the edges, which lack the properties vertex1 and vertex2', element);
      return () => {};
    }
    this.isPointCloud = false;
    return ({ values, lists }) => {
      const chain = ends?.map((index) => values[index]) ?? lists[list].slice(0, values[list]);
      for (let at = 1; at < chain.length; at++)
        this.elements.addLine(this.checked(chain[at - 1]), this.checked(chain[at]));
    };
  }

  private findVertexList(element: Element): number {
    const list = findList(element, VERTEX_LIST);
    if (list < 0) throw this.report.error('faces need a list property named "vertex_indices"', element);
    this.isPointCloud = false;
    return list;
  }

  private checked(vertex: number): number {
    return checkVertex(vertex, this.vertexCount, this.report, this.at);
  }
}
