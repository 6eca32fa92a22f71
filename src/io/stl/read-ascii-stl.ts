import { ElementList, StickyLabels } from '../element-list.ts';
import { type FileReport, quote } from '../file-report.ts';
import { GrowingArray } from '../growing-array.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import { TextScanner } from '../input/text-scanner.ts';
import type { ModelFile } from '../model-file.ts';
import type { PolygonModel } from '../polygon-model.ts';

/** Where a name ends, in a file that has lost its line ends. */
const AFTER_NAME = /\b(facet\s+normal\b|endsolid\b|solid\b(?=.*\bfacet\s+normal\b))/i;

/** Reads an ASCII STL, with a part for each solid. Its normals are ignored. */
export async function readAsciiStl(reader: ByteReader, file: ModelFile): Promise<PolygonModel> {
  const text = new TextScanner(reader, file.report);
  const parser = new StlParser(text, file);
  await text.readLines(() => {
    while (text.hasWord()) parser.readKeyword();
  });
  return parser.finish();
}

/** Goes by words and not by lines, since writers break lines anywhere. */
class StlParser {
  private readonly text: TextScanner;
  private readonly report: FileReport;
  private readonly positions: GrowingArray<Float64Array>;
  private readonly faces: ElementList;
  private readonly parts: StickyLabels;
  private readonly paths: string[][] = [[]];
  private readonly nameCounts = new Map<string, number>();
  private state: 'outside' | 'solid' | 'normal' | 'loop' = 'outside';
  private hasOpenCorners = false;
  private coordinatesDue = 0;

  constructor(text: TextScanner, { report, shelf }: ModelFile) {
    this.text = text;
    this.report = report;
    this.positions = new GrowingArray(Float64Array, shelf);
    this.faces = new ElementList(report, shelf);
    this.parts = new StickyLabels(this.faces, shelf);
  }

  readKeyword(): void {
    const { text } = this;
    if (this.coordinatesDue > 0) {
      this.positions.push(text.readNumber());
      this.coordinatesDue--;
    } else if (text.acceptKeyword('vertex')) {
      this.faces.addCorner(this.positions.length / 3);
      this.coordinatesDue = 3;
      this.hasOpenCorners = true;
      this.state = 'loop';
    } else if (text.acceptKeyword('facet')) {
      this.enter('normal');
    } else if (text.acceptKeyword('outer') || text.acceptKeyword('loop')) {
      this.enter('loop');
    } else if (text.acceptKeyword('endloop') || text.acceptKeyword('endfacet')) {
      this.enter('solid');
    } else if (text.acceptKeyword('endsolid')) {
      this.enter('outside');
      text.readRest(AFTER_NAME);
    } else if (text.acceptKeyword('solid')) {
      this.enter('solid');
      this.startPart(text.readRest(AFTER_NAME));
    } else if (this.state === 'normal') {
      text.skipWord();
    } else {
      this.readRareWord(text.readWord());
    }
  }

  finish(): PolygonModel {
    const { state, text, report } = this;
    if (state === 'normal' || state === 'loop')
      throw report.error('the file is cut short within a facet', text);
    if (state === 'solid') report.warn('there is no "endsolid", so the file may be cut short', text);
    const parts = { paths: this.paths, ofElements: this.parts.column() };
    return { vertices: { positions: this.positions }, parts, elements: this.faces.columns };
  }

  private enter(state: StlParser['state']): void {
    if (this.hasOpenCorners && !this.faces.closeFace(this.text) && this.text.isUnfinished) {
      throw this.text.error('the last facet has fewer than three corners');
    }
    this.hasOpenCorners = false;
    this.state = state;
  }

  private startPart(name: string): void {
    const count = (this.nameCounts.get(name) ?? 0) + 1;
    this.nameCounts.set(name, count);
    this.parts.set(this.paths.push([count > 1 ? `${name} (${count})`.trim() : name]) - 1);
  }

  private readRareWord(word: string): void {
    const { text } = this;
    // Some writers part "end" from what it ends, and some join "outer" to "loop".
    if (/^end$/i.test(word) && text.hasWord()) {
      this.enter(text.acceptKeyword('solid') ? 'outside' : 'solid');
      if (this.state === 'outside') text.readRest(AFTER_NAME);
      else text.skipWord();
    } else if (/^outerloop$/i.test(word)) {
      this.enter('loop');
    } else if (this.state === 'loop' || (this.state === 'solid' && text.isUnfinished)) {
      throw text.error(`${quote(word)} is not a keyword of STL`);
    } else {
      if (!/^(end)?solid/i.test(word))
        this.report.warn(`skipped the unknown word ${quote(word)}`, text, 'word');
      else this.enter(/^end/i.test(word) ? 'outside' : 'solid');
      text.readRest(AFTER_NAME);
    }
  }
}
