import { ColorList } from '../colors.ts';
import { ElementList, StickyLabels } from '../element-list.ts';
import { type FileReport, quote } from '../file-report.ts';
import { type Column, columnOf, GrowingArray } from '../growing-array.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { scanInteger, scanPlainLine } from '../input/numbers.ts';
import { TextScanner } from '../input/text-scanner.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';
import { findMaterials, type Mention } from './find-materials.ts';
import { AttributeTable, Numbering } from './numbering.ts';
import { groupNormals, NO_GROUP } from './smoothing-groups.ts';

const SLASH = 0x2f;

/** Statements that have no bearing on what is drawn. Smoothing groups have one only on request. */
const IGNORED = /^(s|mg|maplib|usemap|lod|bevel|[cd]_interp|shadow_obj|trace_obj)$/;
const FREE_FORM = /^(vp|cstype|deg|bmat|step|curv2?|surf|parm|trim|hole|scrv|sp|end|con|[cs]tech)$/;
/** Skipping a vertex that has lost its blank would renumber all that follow it. */
const RUN_TOGETHER = /^(v[nt]?|[flp])[-+.,;\d]/;

/** Reads a Wavefront OBJ file and its material libraries. Its objects, and their groups, are parts. */
export async function readObj(reader: ByteReader, file: ModelFile): Promise<PolygonModel> {
  const text = new TextScanner(reader, file.report);
  const parser = new ObjParser(text, file);
  await text.readLines(() => parser.readStatement());
  const model = parser.finish();
  const materials = await findMaterials(parser.libraries, parser.materials, file);
  return materials
    ? { ...model, materials }
    : { ...model, elements: { ...model.elements, labels: undefined } };
}

class ObjParser {
  readonly libraries: Mention[] = [];
  /** The first stands for having none. */
  readonly materials: Mention[] = [{ name: '', place: '' }];
  private readonly text: TextScanner;
  private readonly report: FileReport;
  private readonly elements: ElementList;
  private readonly positions: GrowingArray<Float64Array>;
  private readonly colors: ColorList;
  private readonly vertices: Numbering;
  private readonly normals: AttributeTable;
  private readonly uvs: AttributeTable;
  private readonly materialLabels: StickyLabels;
  private readonly materialNumbers = new Map([['', 0]]);
  private readonly partLabels: StickyLabels;
  private readonly partNumbers = new Map([['', 0]]);
  private readonly paths: string[][] = [[]];
  /** Only if they were asked for. */
  private readonly groupLabels: StickyLabels | undefined;
  private readonly groupNumbers = new Map<string, number>();
  private readonly point = new Float64Array(3);
  private object = '';
  private hasFaces = false;

  constructor(text: TextScanner, { report, shelf, choices }: ModelFile) {
    this.text = text;
    this.report = report;
    this.elements = new ElementList(report, shelf);
    this.positions = new GrowingArray(Float64Array, shelf);
    this.colors = new ColorList(shelf);
    this.vertices = new Numbering('vertex', text);
    this.normals = new AttributeTable('normal', text, shelf);
    this.uvs = new AttributeTable('texture coordinate', text, shelf);
    this.materialLabels = new StickyLabels(this.elements, shelf);
    this.partLabels = new StickyLabels(this.elements, shelf);
    this.groupLabels = choices.smoothingGroups ? new StickyLabels(this.elements, shelf) : undefined;
  }

  readStatement(): void {
    const { text } = this;
    if (text.acceptKeyword('f')) this.readFace();
    else if (text.acceptKeyword('v')) this.readVertex();
    else if (text.acceptKeyword('vn')) this.readNormal();
    else if (text.acceptKeyword('vt')) this.readUv();
    else this.readRareStatement(text.readWord());
  }

  finish(): PolygonModel {
    const { elements, report, colors, vertices } = this;
    vertices.checkReferences(report);
    if (elements.count === 0 && !this.hasFaces) this.makePointCloud();
    if (this.normals.isUsed && this.normals.count === 0)
      report.warn('faces use normals, but the file has none');
    const normals = this.normals.columns(elements.cornerCount, report) ?? this.normalsOfGroups();
    const uvs = this.uvs.columns(elements.cornerCount, report);
    if (colors.count > 0) colors.padTo(vertices.count);
    const labels = this.materials.length > 1 ? this.materialLabels.column() : undefined;
    return {
      vertices: {
        positions: this.positions,
        normals: normals?.values,
        uvs: uvs?.values,
        colors: colors.column(),
      },
      entries: { normals: normals?.entries, uvs: uvs?.entries },
      parts: this.paths.length > 1 ? { paths: this.paths, ofElements: this.partLabels.column() } : undefined,
      elements: { ...elements.columns, labels },
    };
  }

  private normalsOfGroups(): { values: Column<Float32Array>; entries: Column<Uint32Array> } | undefined {
    if (!this.groupLabels || this.groupNumbers.size === 0) return undefined;
    const { positions, elements } = this;
    const [corners, sizes] = [elements.columns.corners, elements.columns.sizes].map((all) =>
      all.slice(0, all.length),
    );
    const groups = this.groupLabels.column().take();
    const { values, entries } = groupNormals(
      positions.slice(0, positions.length),
      { corners, sizes },
      groups,
    );
    return { values: columnOf(values), entries: columnOf(entries) };
  }

  private useGroup(name: string): void {
    const { groupNumbers } = this;
    if (!groupNumbers.has(name))
      groupNumbers.set(name, /^(0*|off)$/i.test(name) ? NO_GROUP : groupNumbers.size + 1);
    this.groupLabels?.set(groupNumbers.get(name) as number);
  }

  private makePointCloud(): void {
    const { text, vertices } = this;
    if (vertices.count === 0) return;
    if (text.isUnfinished) throw text.error('there are no faces');
    this.report.warn('there are no faces, so the vertices are drawn as points; the file may be cut short');
    for (let vertex = 0; vertex < vertices.count; vertex++) this.elements.addPoint(vertex);
  }

  private readVertex(): void {
    const { text, vertices, point } = this;
    const start = text.position;
    if (scanPlainLine(text, point) !== 3) {
      text.position = start;
      for (let axis = 0; axis < 3; axis++) point[axis] = text.readNumber();
    }
    this.positions.pushThree(point, 0, 1, 2);
    if (text.hasWord()) {
      const rest = this.readNumbers();
      if (rest.length >= 3) {
        this.colors.padTo(vertices.count);
        this.colors.add(rest[0], rest[1], rest[2], rest[3]);
      } else if (rest.length > 1 || rest[0] !== 1) {
        this.report.warn('ignored what follows the x, y and z of a vertex, since it is no colour', text);
      }
    }
    vertices.count++;
  }

  private readNormal(): void {
    const { text, normals } = this;
    for (let axis = 0; axis < 3; axis++) normals.values.push(text.readNumber());
    normals.count++;
    if (text.hasWord()) this.readNumbers();
  }

  private readUv(): void {
    const { text, uvs } = this;
    uvs.values.push(text.readNumber());
    uvs.values.push(1 - (text.hasWord() ? text.readNumber() : 0));
    uvs.count++;
    while (text.hasWord()) text.readNumber();
  }

  /** The rest of the line. Anything but numbers is damage, such as two lines run together. */
  private readNumbers(): number[] {
    const numbers: number[] = [];
    while (this.text.hasWord()) numbers.push(this.text.readNumber());
    return numbers;
  }

  private readFace(): void {
    const { text, elements } = this;
    this.hasFaces = true;
    while (text.hasWord()) elements.addCorner(this.readCorner(true));
    if (elements.closeFace(text)) return;
    if (text.isUnfinished) throw text.error('the last face has fewer than three corners');
    this.normals.truncate(elements.cornerCount);
    this.uvs.truncate(elements.cornerCount);
  }

  private readPolyline(): void {
    const { text, elements } = this;
    const count = elements.count;
    for (let from = -1; text.hasWord(); ) {
      const to = this.readCorner(false);
      if (from >= 0) elements.addLine(from, to);
      from = to;
    }
    if (elements.count === count) this.report.warn('skipped a line with fewer than two ends', text);
  }

  /** Reads "v", "v/vt", "v//vn" or "v/vt/vn", and returns the vertex. */
  private readCorner(keepsAttributes: boolean): number {
    const { text } = this;
    const start = text.position;
    const vertex = scanInteger(text);
    const uv = this.readAttributeNumber();
    const normal = this.readAttributeNumber();
    if (Number.isNaN(vertex) || !text.isAtWordEnd()) {
      throw text.error(`${quote(text.readWord(start))} is not a corner of a face, such as 7 or 7/3/5`);
    }
    if (keepsAttributes && uv !== 0) this.uvs.use(this.elements.cornerCount, uv);
    if (keepsAttributes && normal !== 0) this.normals.use(this.elements.cornerCount, normal);
    return this.vertices.resolve(vertex);
  }

  /** Reads a slash and the number after it. Exporters mark a missing one by a gap or by 0. */
  private readAttributeNumber(): number {
    const { text } = this;
    if (text.bytes[text.position] !== SLASH) return 0;
    text.position++;
    return scanInteger(text) || 0;
  }

  private mention(): Mention {
    return { place: this.text.place, name: this.text.readRest() };
  }

  private useMaterial(material: Mention): void {
    const label = this.materialNumbers.get(material.name) ?? this.materials.push(material) - 1;
    this.materialNumbers.set(material.name, label);
    this.materialLabels.set(label);
  }

  /** A name that comes again continues its part. */
  private usePart(object: string, group: string): void {
    this.object = object;
    const path = [object, group === object ? '' : group].filter((name) => name !== '');
    const key = path.join('\n');
    const label = this.partNumbers.get(key) ?? this.paths.push(path) - 1;
    this.partNumbers.set(key, label);
    this.partLabels.set(label);
  }

  private readRareStatement(word: string): void {
    const { text } = this;
    const keyword = word.toLowerCase();
    if (RUN_TOGETHER.test(keyword)) throw text.error(`${quote(word)} lacks a blank after its keyword`);

    if (keyword === 'fo') this.readFace();
    else if (keyword === 'l') this.readPolyline();
    else if (keyword === 'p') while (text.hasWord()) this.elements.addPoint(this.readCorner(false));
    else if (keyword === 'o') this.usePart(text.readRest(), '');
    else if (keyword === 'g') this.usePart(this.object, text.readRest());
    else if (keyword === 's' && this.groupLabels) this.useGroup(text.readRest().replace(/\s*#.*/, ''));
    else if (keyword === 'usemtl') this.useMaterial(this.mention());
    else if (keyword === 'mtllib') this.libraries.push(this.mention());
    else if (IGNORED.test(keyword)) text.readRest();
    else this.skipUnknown(word);
  }

  private skipUnknown(word: string): void {
    const { text, report } = this;
    if (FREE_FORM.test(word.toLowerCase()))
      report.warn('skipped a statement of a free-form curve or surface', text);
    else report.warn(`skipped the unknown statement ${quote(word)}`, text, 'unknown statement');
    text.skipWords();
  }
}
