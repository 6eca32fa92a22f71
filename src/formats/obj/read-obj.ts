import { type FileReport, quote } from '../file-report.ts';
import { type FloatArray, GrowingArray } from '../growing-array.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { scanInteger } from '../input/numbers.ts';
import { TextScanner } from '../input/text-scanner.ts';
import { PolygonList, type PolygonMesh } from '../polygon-list.ts';
import { NO_NORMAL, splitVertices } from './split-vertices.ts';

const SLASH = 0x2f;

/** Statements that have no bearing on shape. */
const NAMING = /^([gos]|mg|mtllib|usemtl|maplib|usemap|lod|bevel|[cd]_interp|shadow_obj|trace_obj)$/;
const FREE_FORM = /^(vp|cstype|deg|bmat|step|curv2?|surf|parm|trim|hole|scrv|sp|end|con|[cs]tech)$/;
/** Skipping a vertex that has lost its blank would renumber all that follow it. */
const RUN_TOGETHER = /^(vn?|f)[-+.,;\d]/;

/** Reads the faces of a Wavefront OBJ file as one mesh. */
export async function readObj(reader: ByteReader, report: FileReport): Promise<PolygonMesh> {
  const text = new TextScanner(reader, report);
  const parser = new ObjParser(text, report);
  await text.readLines(() => parser.readStatement());
  return parser.finish();
}

/** The positions or the normals, which faces name by number. */
class VectorTable<Values extends FloatArray> {
  readonly values: GrowingArray<Values>;
  count = 0;
  private readonly noun: string;
  private readonly text: TextScanner;
  /** A face may name a vector that comes later, so only the end of the file can tell if it exists. */
  private readonly highest = { number: 0, line: 0 };

  constructor(noun: string, Type: new (length: number) => Values, text: TextScanner) {
    this.noun = noun;
    this.values = new GrowingArray(Type);
    this.text = text;
  }

  readVector(): void {
    const { text } = this;
    for (let axis = 0; axis < 3; axis++) this.values.push(text.readNumber());
    this.count++;
    // A weight or a colour may follow. Anything else is damage, such as two lines run together.
    while (text.hasWord()) text.readNumber();
  }

  /** Turns a number that counts up from 1, or back from -1, into an index. */
  resolve(number: number): number {
    if (number > this.highest.number) {
      this.highest.number = number;
      this.highest.line = this.text.line;
    }
    if (number > 0) return number - 1;
    if (number < 0 && -number <= this.count) return this.count + number;
    const reason = number === 0 ? 'OBJ counts from 1' : `only ${this.count} come before it`;
    throw this.text.error(`a face uses ${this.noun} ${number}, but ${reason}`);
  }

  checkReferences(report: FileReport): void {
    const { number, line } = this.highest;
    if (number <= this.count) return;
    throw report.error(`a face uses ${this.noun} ${number}, but the file has ${this.count}`, {
      place: `line ${line}`,
    });
  }
}

class ObjParser {
  private readonly text: TextScanner;
  private readonly report: FileReport;
  private readonly positions: VectorTable<Float64Array>;
  private readonly normals: VectorTable<Float32Array>;
  private readonly faces: PolygonList;
  /** The normal at each corner of `faces`, up to the last corner that has one. */
  private readonly cornerNormals = new GrowingArray(Uint32Array);
  private hasLines = false;

  constructor(text: TextScanner, report: FileReport) {
    this.text = text;
    this.report = report;
    this.positions = new VectorTable('vertex', Float64Array, text);
    this.normals = new VectorTable('normal', Float32Array, text);
    this.faces = new PolygonList(report);
  }

  readStatement(): void {
    const { text } = this;
    if (text.acceptKeyword('f')) this.readFace();
    else if (text.acceptKeyword('v')) this.positions.readVector();
    else if (text.acceptKeyword('vn')) this.normals.readVector();
    else if (text.acceptKeyword('vt')) text.skipWords();
    else this.readRareStatement(text.readWord());
  }

  finish(): PolygonMesh {
    this.positions.checkReferences(this.report);
    const mesh = {
      positions: this.positions.values.toArray(),
      polygons: this.faces.toPolygons(),
      hasLines: this.hasLines,
    };
    if (this.cornerNormals.length === 0) return mesh;
    if (this.normals.count === 0) {
      this.report.warn('faces use normals, but the file has none, so they shade flat');
      return mesh;
    }
    this.normals.checkReferences(this.report);
    this.padCornerNormals();
    return splitVertices(mesh, this.normals.values.toArray(), this.cornerNormals.toArray());
  }

  private readFace(): void {
    const { text, faces, cornerNormals } = this;
    while (text.hasWord()) this.readCorner();
    if (faces.closeFace(text)) return;
    if (text.isUnfinished) throw text.error('the last face has fewer than three corners');
    cornerNormals.length = Math.min(cornerNormals.length, faces.cornerCount);
  }

  /** Reads "v", "v/vt", "v//vn" or "v/vt/vn". */
  private readCorner(): void {
    const { text } = this;
    const start = text.position;
    const vertex = scanInteger(text);
    this.readAttributeNumber();
    const normal = this.readAttributeNumber();
    if (Number.isNaN(vertex) || !text.isAtWordEnd()) {
      throw text.error(`${quote(text.readWord(start))} is not a corner of a face, such as 7 or 7/3/5`);
    }
    if (normal !== 0) {
      this.padCornerNormals();
      this.cornerNormals.push(this.normals.resolve(normal));
    }
    this.faces.addCorner(this.positions.resolve(vertex));
  }

  /** Reads a slash and the number after it. Exporters mark a missing one by a gap or by 0. */
  private readAttributeNumber(): number {
    const { text } = this;
    if (text.bytes[text.position] !== SLASH) return 0;
    text.position++;
    return scanInteger(text) || 0;
  }

  private padCornerNormals(): void {
    while (this.cornerNormals.length < this.faces.cornerCount) this.cornerNormals.push(NO_NORMAL);
  }

  private readRareStatement(word: string): void {
    const { text, report } = this;
    const keyword = word.toLowerCase();
    // A name may end in a backslash, as a Windows path does, without continuing the line.
    if (NAMING.test(keyword)) return;
    if (RUN_TOGETHER.test(keyword)) throw text.error(`${quote(word)} lacks a blank after its keyword`);

    if (keyword === 'fo') {
      this.readFace();
    } else if (keyword === 'l') {
      this.hasLines = true;
      report.warn('skipped a line element ("l")', text);
    } else if (keyword === 'p') {
      report.warn('skipped a point element ("p")', text);
    } else if (FREE_FORM.test(keyword)) {
      report.warn('skipped a statement of a free-form curve or surface', text);
    } else {
      report.warn(`skipped the unknown statement ${quote(word)}`, text, 'unknown statement');
    }
    text.skipWords();
  }
}
