// DXF of AutoCAD 2007, the first in UTF-8. As is usual there, parts have their true size, and the frame grows to fit.

import { MILLIMETRES_IN, type Unit } from '../io/units.ts';
import { isLoop } from './arcs.ts';
import { arcOfSide, type Figure, type Group, type Ink, type Layer, type Shape } from './figure.ts';

/** Codes and their values, in turn. */
type Tags = (number | string)[];

const UNIT_CODES: Record<Unit, number> = { in: 1, ft: 2, mm: 4, cm: 5, m: 6, um: 13 };
/** By AutoCAD's numbers. A laser cutter's program tells lines apart by colour, and usually cuts red. */
const COLORS: Record<Layer, number> = {
  VISIBLE: 7,
  TANGENT: 7,
  HIDDEN: 8,
  CUT: 1,
  HATCH: 9,
  CENTRE: 4,
  DIMENSIONS: 3,
  'SECTION-LINE': 6,
  FRAME: 7,
};
/** The only weights that a line may have, in hundredths of a millimetre. */
const WEIGHTS = [
  5, 9, 13, 15, 18, 20, 25, 30, 35, 40, 50, 53, 60, 70, 80, 90, 100, 106, 120, 140, 158, 200, 211,
];
/** A text's height is that of its capitals. */
const CAPITAL_SHARE = 0.72;

function weightOf({ width }: Ink): number {
  return WEIGHTS.find((weight) => weight >= 100 * width - 1) ?? 211;
}

/** A line's end would end the value, and the other three begin codes of AutoCAD's. */
function escaped(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, ' ')
    .replaceAll('^', '^ ')
    .replace(/%%+/g, (run) => '%%%'.repeat(run.length))
    .replace(/\\(?=[UM]\+)/gi, '\\U+005C');
}

class DxfWriter {
  readonly #figure: Figure;
  readonly #unit: Unit;
  readonly #unitsPerMillimetre: number;
  /** The first ink in each. */
  readonly #layers = new Map<Layer, Ink>();
  /** Their names, by their dashes. */
  readonly #lineTypes = new Map([['', 'Continuous']]);
  #handleCount = 0;
  readonly #spaces = { '*Model_Space': this.#handle(), '*Paper_Space': this.#handle() };

  constructor(figure: Figure) {
    const { scale = 1, unit = 'mm' } = figure.paper ?? {};
    this.#figure = figure;
    this.#unit = unit;
    this.#unitsPerMillimetre = 1 / (scale * MILLIMETRES_IN[unit]);
  }

  write(): string {
    const { width, height, groups } = this.#figure;
    const entities = groups.flatMap((each) => this.#entitiesOf(each, 'FRAME', undefined));
    const [root, groupList] = [this.#handle(), this.#handle()];
    const objects = [
      [0, 'DICTIONARY', 5, root, 330, 0, 100, 'AcDbDictionary', 3, 'ACAD_GROUP', 350, groupList],
      [0, 'DICTIONARY', 5, groupList, 330, root, 100, 'AcDbDictionary'],
    ];
    const blocks = Object.entries(this.#spaces).flatMap(([name, owner]) => [
      [0, 'BLOCK', 5, this.#handle(), 330, owner, 100, 'AcDbEntity', 8, '0'],
      [100, 'AcDbBlockBegin', 2, name, 70, 0, 10, 0, 20, 0, 30, 0, 3, name, 1, ''],
      [0, 'ENDBLK', 5, this.#handle(), 330, owner, 100, 'AcDbEntity', 8, '0', 100, 'AcDbBlockEnd'],
    ]);
    const tables = this.#tables();
    const header = [
      [9, '$ACADVER', 1, 'AC1021', 9, '$HANDSEED', 5, this.#handle(), 9, '$LWDISPLAY', 290, 1],
      [
        9,
        '$INSUNITS',
        70,
        UNIT_CODES[this.#unit],
        9,
        '$MEASUREMENT',
        70,
        Number(UNIT_CODES[this.#unit] > UNIT_CODES.ft),
      ],
      [9, '$EXTMIN', ...this.#point(0, height), 30, 0, 9, '$EXTMAX', ...this.#point(width, 0), 30, 0],
    ];
    const sections = {
      HEADER: header,
      CLASSES: [],
      TABLES: tables,
      BLOCKS: blocks,
      ENTITIES: entities,
      OBJECTS: objects,
    };
    const records = Object.entries(sections).flatMap(([name, own]) => [
      [0, 'SECTION', 2, name],
      ...own,
      [0, 'ENDSEC'],
    ]);
    return `${records.map((tags) => tags.join('\n')).join('\n')}\n0\nEOF\n`;
  }

  #handle(): string {
    return (++this.#handleCount).toString(16).toUpperCase();
  }

  #length(millimetres: number): number {
    return Number((millimetres * this.#unitsPerMillimetre).toPrecision(10));
  }

  /** y runs up. */
  #point(x: number, y: number, code = 10): Tags {
    return [code, this.#length(x), code + 10, this.#length(this.#figure.height - y)];
  }

  #lineTypeOf({ dashes = [] }: Ink): string {
    const kind = dashes.length > 2 ? 'CENTER' : 'HIDDEN';
    const names = [...this.#lineTypes.values()];
    if (!this.#lineTypes.has(`${dashes}`))
      this.#lineTypes.set(`${dashes}`, names.includes(kind) ? `${kind}${names.length}` : kind);
    return this.#lineTypes.get(`${dashes}`) as string;
  }

  #entitiesOf(shape: Group | Shape, layer: Layer, ink: Ink | undefined): Tags[] {
    if (shape.kind === 'group')
      return shape.children.flatMap((child) =>
        this.#entitiesOf(child, shape.layer ?? layer, shape.ink ?? ink),
      );
    // Areas of colour have no place in a file for machines. Those that have ink are arrowheads.
    if (!ink) return [];
    const usual = this.#layers.get(layer) ?? ink;
    this.#layers.set(layer, usual);
    const lineType = this.#lineTypeOf(ink);
    const entity = (type: string, ...own: Tags[]): Tags => [
      ...[0, type, 5, this.#handle(), 330, this.#spaces['*Model_Space'], 100, 'AcDbEntity', 8, layer],
      ...(lineType === this.#lineTypeOf(usual) ? [] : [6, lineType]),
      ...(weightOf(ink) === weightOf(usual) ? [] : [370, weightOf(ink)]),
      ...own.flat(),
    ];

    if (shape.kind === 'circle')
      return [
        entity('CIRCLE', [100, 'AcDbCircle'], this.#point(shape.x, shape.y), [
          40,
          this.#length(shape.radius),
        ]),
      ];
    if (shape.kind === 'area')
      return shape.loops.map((loop) =>
        entity(
          'SOLID',
          [100, 'AcDbTrace'],
          ...[0, 2, 4, 4].map((at, i) => this.#point(loop[at], loop[at + 1], 10 + i)),
        ),
      );
    if (shape.kind === 'text') {
      const { x, y, size, text, isCentred, isTurned } = shape;
      const look = [
        40,
        this.#length(CAPITAL_SHARE * size),
        1,
        escaped(text),
        50,
        isTurned ? 90 : 0,
        72,
        isCentred ? 1 : 0,
      ];
      return text
        ? [
            entity('TEXT', [100, 'AcDbText'], this.#point(x, y), look, this.#point(x, y, 11), [
              100,
              'AcDbText',
            ]),
          ]
        : [];
    }

    const { points, bulges = [] } = shape;
    if (points.length === 4 && bulges[0]) {
      const { x, y, radius, start, sweep } = arcOfSide(points, bulges[0]);
      const [from, to] = [Math.max(sweep, 0), Math.min(sweep, 0)].map(
        (turn) => (720 - ((start + turn) * 180) / Math.PI) % 360,
      );
      return [
        entity('ARC', [100, 'AcDbCircle'], this.#point(x, y), [
          40,
          this.#length(radius),
          100,
          'AcDbArc',
          50,
          from,
          51,
          to,
        ]),
      ];
    }
    if (points.length === 4)
      return [
        entity(
          'LINE',
          [100, 'AcDbLine'],
          this.#point(points[0], points[1]),
          this.#point(points[2], points[3], 11),
        ),
      ];
    const count = points.length / 2 - Number(isLoop(points));
    const corners = Array.from({ length: count }, (_, i) => [
      ...this.#point(points[2 * i], points[2 * i + 1]),
      ...(bulges[i] ? [42, -bulges[i]] : []),
    ]);
    // The flag of 128 lets dashes run on round corners.
    return [
      entity(
        'LWPOLYLINE',
        [100, 'AcDbPolyline', 90, count, 70, 128 + Number(isLoop(points))],
        corners.flat(),
      ),
    ];
  }

  #tables(): Tags[] {
    const { width, height } = this.#figure;
    const lineTypes = [['', 'ByBlock'], ['', 'ByLayer'], ...this.#lineTypes].map(([key, name]) => {
      const dashes = key ? key.split(',').map((length) => this.#length(Number(length))) : [];
      const elements = dashes.flatMap((length, i) => [49, i % 2 ? -length : length, 74, 0]);
      return [
        2,
        name,
        70,
        0,
        3,
        '',
        72,
        65,
        73,
        dashes.length,
        40,
        dashes.reduce((sum, length) => sum + length, 0),
        ...elements,
      ];
    });
    const layers = Array.from(this.#layers, ([name, ink]) => [
      2,
      name,
      70,
      0,
      62,
      COLORS[name],
      6,
      this.#lineTypeOf(ink),
      370,
      weightOf(ink),
      390,
      0,
    ]);
    const tables: [name: string, kind: string, records: Tags[]][] = [
      [
        'VPORT',
        'Viewport',
        [
          [
            2,
            '*Active',
            70,
            0,
            ...this.#point(width / 2, height / 2, 12),
            40,
            this.#length(height),
            41,
            width / height,
          ],
        ],
      ],
      ['LTYPE', 'Linetype', lineTypes],
      ['LAYER', 'Layer', [[2, '0', 70, 0, 62, 7, 6, 'Continuous', 390, 0], ...layers]],
      [
        'STYLE',
        'TextStyle',
        [[2, 'Standard', 70, 0, 40, 0, 41, 1, 50, 0, 71, 0, 42, 2.5, 3, 'arial.ttf', 4, '']],
      ],
      ['VIEW', 'View', []],
      ['UCS', 'UCS', []],
      ['APPID', 'RegApp', [[2, 'ACAD', 70, 0]]],
      ['DIMSTYLE', 'DimStyle', []],
      ['BLOCK_RECORD', 'Block', Object.keys(this.#spaces).map((name) => [2, name])],
    ];
    return tables.flatMap(([name, kind, records]) => {
      const owner = this.#handle();
      const handles =
        name === 'BLOCK_RECORD' ? Object.values(this.#spaces) : records.map(() => this.#handle());
      return [
        [
          0,
          'TABLE',
          2,
          name,
          5,
          owner,
          330,
          0,
          100,
          'AcDbSymbolTable',
          70,
          records.length,
          ...(name === 'DIMSTYLE' ? [100, 'AcDbDimStyleTable'] : []),
        ],
        ...records.map((tags, i) => [
          0,
          name,
          5,
          handles[i],
          330,
          owner,
          100,
          'AcDbSymbolTableRecord',
          100,
          `AcDb${kind}TableRecord`,
          ...tags,
        ]),
        [0, 'ENDTAB'],
      ];
    });
  }
}

export function writeDxf(figure: Figure): string {
  return new DxfWriter(figure).write();
}
