// What a STEP file (ISO 10303-21) says of its unit and its assembly. OpenCASCADE's WebAssembly build reports no unit,
// and flattens all but the first level of the tree.

import { MILLIMETRES_IN, UNITS, type Unit } from '../units.ts';

/** A part or an assembly, which may be used in several places. */
export interface Product {
  name: string;
  /** In the order of the file, which is the order of their bodies too. */
  components: Product[];
  /** Its own, without those of its components. */
  bodyCount: number;
}

export interface StepStructure {
  unit: Unit | undefined;
  /** Every one, whether it is a root or a component. */
  products: Product[];
  /** The files that its components are in, if not in this one. */
  externalFiles: string[];
}

const PREFIXES: Record<string, number> = { MICRO: 0.001, MILLI: 1, CENTI: 10, DECI: 100, KILO: 1e6 };
const SOLID = /^(MANIFOLD_SOLID_BREP|BREP_WITH_VOIDS|FACETED_BREP)\b/;
/** Nearly all of a file is geometry, which is left to OpenCASCADE. */
const WANTED = /PRODUCT|ASSEMBLY|REPRESENTATION|UNIT|BREP|SURFACE_MODEL|DOCUMENT_FILE/;
const TEXT = /'[^']*'(?:'[^']*')*/g;

/** An entity's text, in which each string is empty, and those strings. */
interface Entity {
  body: string;
  texts: string[];
  references: number[];
}

/** With the escapes for letters beyond ASCII undone. */
function unescaped(literal: string): string {
  const fromHex = (digits: string, width: number): string =>
    Array.from(digits.match(new RegExp(`.{${width}}`, 'g')) ?? [], (code) =>
      String.fromCodePoint(Math.min(Number.parseInt(code, 16), 0x10ffff)),
    ).join('');
  return literal
    .slice(1, -1)
    .replace(/[\r\n]/g, '')
    .replaceAll("''", "'")
    .replace(
      /\\X([24])\\([\dA-F]*)\\X0\\|\\X\\([\dA-F]{2})|\\S\\(.)|\\\\/gi,
      (_, bytes?: string, run?: string, byte?: string, shifted?: string) => {
        if (shifted) return String.fromCharCode(shifted.charCodeAt(0) + 128);
        return bytes ? fromHex(run ?? '', 2 * Number(bytes)) : byte ? fromHex(byte, 2) : '\\';
      },
    );
}

/** The text between semicolons, without comments. Each letter is looked at once, whatever is left open. */
function* statementsOf(text: string): Generator<string> {
  const marks = /[;']|\/\*/g;
  let [kept, start] = ['', 0];
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const closing = mark[0] === '/*' ? '*/' : mark[0];
    const end = closing === ';' ? mark.index : text.indexOf(closing, marks.lastIndex);
    if (end < 0) return;
    marks.lastIndex = end + closing.length;
    if (closing === "'") continue;
    kept += text.slice(start, mark.index);
    start = marks.lastIndex;
    if (closing !== ';') continue;
    yield kept;
    kept = '';
  }
}

function entitiesOf(text: string): Map<number, Entity> {
  const entities = new Map<number, Entity>();
  for (const statement of statementsOf(text)) {
    const [head, id] = /^\s*#(\d+)\s*=/.exec(statement) ?? [];
    if (!head || !WANTED.test(statement)) continue;
    const body = statement.slice(head.length).replace(TEXT, "''").replace(/\s+/g, '');
    entities.set(Number(id), {
      body,
      texts: statement.match(TEXT)?.map(unescaped) ?? [],
      references: Array.from(body.matchAll(/#(\d+)/g), ([, number]) => Number(number)),
    });
  }
  return entities;
}

export function readStepStructure(text: string): StepStructure {
  const entities = entitiesOf(text);
  const all = (pattern: RegExp): [number, Entity][] =>
    [...entities].filter(([, { body }]) => pattern.test(body));
  const linked = (entity: Entity | undefined, pattern: RegExp): Entity | undefined =>
    entity?.references.map((id) => entities.get(id)).find((other) => other && pattern.test(other.body));

  /** A unit is a metre with a prefix, or a multiple of another unit. */
  function millimetresIn(unit: Entity | undefined, stepsLeft = 4): number {
    const prefix = /SI_UNIT\((?:\.(\w+)\.|\$),\.METRE/.exec(unit?.body ?? '');
    if (prefix) return prefix[1] ? PREFIXES[prefix[1]] : 1000;
    const measure = stepsLeft > 0 ? linked(unit, /MEASURE_WITH_UNIT/) : undefined;
    const factor = Number(/LENGTH_MEASURE\(([^)]{1,40})\)/.exec(measure?.body ?? '')?.[1]);
    return factor && factor * millimetresIn(linked(measure, /LENGTH_UNIT/), stepsLeft - 1);
  }
  const length = millimetresIn(linked(all(/GLOBAL_UNIT_ASSIGNED_CONTEXT/)[0]?.[1], /LENGTH_UNIT/));

  const products = new Map<number, Product>();
  for (const [id, definition] of all(/^PRODUCT_DEFINITION(_WITH_ASSOCIATED_DOCUMENTS)?\(/)) {
    const [code, name] =
      linked(linked(definition, /^PRODUCT_DEFINITION_FORMATION/), /^PRODUCT\(/)?.texts ?? [];
    products.set(id, { name: name?.trim() || code || '', components: [], bodyCount: 0 });
  }
  for (const [, { references }] of all(/^NEXT_ASSEMBLY_USAGE_OCCURRENCE/)) {
    const [parent, child] = references.map((id) => products.get(id));
    if (parent && child) parent.components.push(child);
  }

  // A product's shape is a representation, and those that are tied to it without a transform.
  const bodyCounts = new Map<number, number>();
  for (const [id, { references }] of all(/^\w*SHAPE_REPRESENTATION\(/)) {
    const counts = references.map((item) => {
      const { body = '', references: shells = [] } = entities.get(item) ?? {};
      return body.startsWith('SHELL_BASED_SURFACE_MODEL') ? shells.length : Number(SOLID.test(body));
    });
    bodyCounts.set(
      id,
      counts.reduce((sum, count) => sum + count, 0),
    );
  }
  const tiedCounts = new Map<number, number>();
  for (const [, { references }] of all(/^SHAPE_REPRESENTATION_RELATIONSHIP\(/))
    for (const [own, other] of [references, references.toReversed()])
      tiedCounts.set(own, (tiedCounts.get(own) ?? 0) + (bodyCounts.get(other) ?? 0));
  for (const [
    ,
    {
      references: [shape, representation],
    },
  ] of all(/^SHAPE_DEFINITION_REPRESENTATION\(/)) {
    const product = products.get(entities.get(shape)?.references[0] ?? -1);
    if (product)
      product.bodyCount += (bodyCounts.get(representation) ?? 0) + (tiedCounts.get(representation) ?? 0);
  }

  return {
    unit: UNITS.find((unit) => Math.abs(MILLIMETRES_IN[unit] / length - 1) < 1e-4),
    products: [...products.values()],
    externalFiles: [
      ...new Set(
        all(/^DOCUMENT_FILE\(/).flatMap(
          ([, { texts }]) => texts.find((name) => /\.ste?p$/i.test(name)) ?? [],
        ),
      ),
    ],
  };
}
