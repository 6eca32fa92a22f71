import { type FileReport, quote } from '../file-report.ts';
import { type FloatArray, GrowingArray } from '../growing-array.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { TextScanner } from '../input/text-scanner.ts';
import { PolygonList, type PolygonMesh } from '../polygon-list.ts';
import { AsciiBody } from './ascii-body.ts';
import { BinaryBody } from './binary-body.ts';
import type { Body, RecordSink } from './body.ts';
import { type Element, type Header, readHeader } from './header.ts';

const STRIP_RESTARTS = [-1, 0xffffffff];

/** Reads the faces and triangle strips of a PLY file, in any of its three encodings. */
export async function readPly(reader: ByteReader, report: FileReport): Promise<PolygonMesh> {
  const header = await readHeader(reader, report);
  const body =
    header.encoding === 'ascii'
      ? new AsciiBody(new TextScanner(reader, report, header.lineCount + 1), report)
      : new BinaryBody(reader, header.encoding === 'binary_little_endian', report);
  const builder = new MeshBuilder(header, body, report);

  for (const element of header.elements) {
    if (element.count === 0) continue;
    const sink = builder.sinkFor(element);
    // Records without properties take no room, however many there are.
    if (element.properties.length === 0) continue;
    const count = await body.readElement(element, sink);
    if (count < element.count) {
      const records = `${count} of the ${element.count} ${quote(element.name)} records`;
      throw report.error(`the file is cut short: it ends after ${records} that its header declares`, body);
    }
  }
  await body.finish();
  return builder.finish();
}

/** Knows what the elements mean, whatever their encoding. */
class MeshBuilder {
  private readonly body: Body;
  private readonly report: FileReport;
  private readonly isBinary: boolean;
  private readonly vertexCount: number;
  private readonly faces: PolygonList;
  private positions?: GrowingArray<FloatArray>;
  private normals?: GrowingArray<Float32Array>;
  private hasLines = false;

  constructor({ encoding, elements }: Header, body: Body, report: FileReport) {
    const [vertices, repeat] = elements.filter(({ name }) => name === 'vertex');
    if (!vertices) throw report.error('the header has no "vertex" element');
    if (repeat) throw report.error('the header has a second "vertex" element', repeat);
    this.body = body;
    this.report = report;
    this.isBinary = encoding !== 'ascii';
    this.vertexCount = vertices.count;
    this.faces = new PolygonList(report);
  }

  sinkFor(element: Element): RecordSink {
    if (element.name === 'vertex') return this.vertexSink(element);
    if (element.name === 'face') return this.faceSink(element);
    if (element.name === 'tristrips') return this.stripSink(element);
    if (element.name === 'edge') {
      this.hasLines = true;
      this.report.warn('skipped the lines of the "edge" element', element);
    }
    return { takeRecord: () => {} };
  }

  finish(): PolygonMesh {
    return {
      positions: this.positions?.toArray() ?? new Float64Array(0),
      normals: this.normals?.toArray(),
      polygons: this.faces.toPolygons(),
      hasLines: this.hasLines,
    };
  }

  private vertexSink(element: Element): RecordSink {
    const position = findVector(element, '');
    if (!position) throw this.report.error('vertices need the properties x, y and z', element);
    const normal = findVector(element, 'n') ?? findVector(element, 'normal_');

    // Text keeps all its digits, whatever type it claims: surveys write doubles under "float".
    const isSingle = this.isBinary && position.every((at) => element.properties[at].type === 'float32');
    const positions = new GrowingArray<FloatArray>(isSingle ? Float32Array : Float64Array);
    const normals = new GrowingArray(Float32Array);
    this.positions = positions;
    if (normal) this.normals = normals;
    return {
      takeRecord: (scalars) => {
        for (const at of position) positions.push(scalars[at]);
        if (normal) for (const at of normal) normals.push(scalars[at]);
      },
    };
  }

  private faceSink(element: Element): RecordSink {
    return {
      list: this.findVertexList(element),
      takeItem: (vertex) => this.faces.addCorner(this.checked(vertex)),
      takeRecord: () => this.faces.closeFace(this.body),
    };
  }

  private stripSink(element: Element): RecordSink {
    let length = 0;
    let older = 0;
    let newer = 0;
    const restart = (): void => {
      length = 0;
    };
    const takeItem = (vertex: number): void => {
      if (STRIP_RESTARTS.includes(vertex)) {
        restart();
        return;
      }
      this.checked(vertex);
      // A repeated vertex stitches two strips together, and makes no triangle.
      if (++length >= 3 && older !== newer && newer !== vertex && vertex !== older) {
        const isFlipped = length % 2 === 0;
        this.faces.addCorner(isFlipped ? newer : older);
        this.faces.addCorner(isFlipped ? older : newer);
        this.faces.addCorner(vertex);
        this.faces.closeFace(this.body);
      }
      older = newer;
      newer = vertex;
    };
    return { list: this.findVertexList(element), takeItem, takeRecord: restart };
  }

  private findVertexList(element: Element): number {
    const list = element.properties.findIndex(
      ({ name, lengthType }) => lengthType && /^vert(ex|ices)?_?(ind(ex|exes|ices)|ids?)?$/.test(name),
    );
    if (list < 0) throw this.report.error('faces need a list property named "vertex_indices"', element);
    return list;
  }

  private checked(vertex: number): number {
    if (vertex >= 0 && vertex < this.vertexCount && Number.isInteger(vertex)) return vertex;
    throw this.report.error(
      `a face uses vertex ${vertex}, but the file has ${this.vertexCount}, numbered from 0`,
      this.body,
    );
  }
}

/** The numbers of the scalar properties named by a prefix and x, y and z, if all three are there. */
function findVector({ properties }: Element, prefix: string): number[] | undefined {
  const found = ['x', 'y', 'z'].map((axis) =>
    properties.findIndex(({ name, lengthType }) => name === prefix + axis && !lengthType),
  );
  return found.includes(-1) ? undefined : found;
}
