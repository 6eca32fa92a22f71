// STEP and IGES: surfaces, which OpenCASCADE turns into triangles.

import { listNames } from '../choices.ts';
import { quotePath } from '../file-report.ts';
import { decodeText } from '../input/bytes.ts';
import { beyond, limitOf } from '../limits.ts';
import { pacer } from '../loading/pacing.ts';
import type { ContentsNode, FileContents } from '../model-contents.ts';
import type { ModelFile } from '../model-file.ts';
import type { Unit } from '../units.ts';
import { type Instance, Meshes } from './bodies.ts';
import { type BodyNode, tessellate } from './opencascade.ts';
import { type Product, readStepStructure, type StepStructure } from './step-structure.ts';

/** OpenCASCADE has 2 GB to work in. */
const MAX_FILE_BYTES = 2 ** 28;
const DEFAULT_TOLERANCE_SHARE = 0.001;
/** A circle has at least 26 sides, and no fold within a face is as sharp as a drawing's creases. */
const MAX_TURN_RADIANS = 0.25;
/** OpenCASCADE hands over each use of a part whole, which takes about this for a small one. */
const BYTES_PER_USE = 2 ** 16;
/** It recurses, on a small stack. */
const MAX_DEPTH = 256;

const UNIT_NAMES: Partial<Record<Unit, string>> = {
  mm: 'millimeter',
  cm: 'centimeter',
  m: 'meter',
  in: 'inch',
  ft: 'foot',
};
/** By the flag in an IGES file's global section. */
const IGES_UNITS: Record<string, Unit> = { 1: 'in', 2: 'mm', 4: 'ft', 6: 'm', 10: 'cm' };
const IGES_UNIT_FIELD = 13;

/** Its fields lie between commas. A string has its length before it, and may hold commas. */
function igesStructureOf(text: string): StepStructure {
  const cards = text.slice(0, 2 ** 20).match(/.{72}G[ \d]{7}/g) ?? [];
  let rest = cards.map((card) => card.slice(0, 72)).join('');
  const comma = /^1H(.)/.exec(rest)?.[1] ?? ',';
  for (let field = 0; field < IGES_UNIT_FIELD; field++) {
    const [prefix = '', length = 0] = /^ *(\d+)H/.exec(rest) ?? [];
    rest = rest.slice(rest.indexOf(comma, prefix.length + Number(length)) + 1);
  }
  return { unit: IGES_UNITS[Number.parseInt(rest, 10)], products: [], externalFiles: [] };
}

/** Refuses an assembly that is beyond the limits, before OpenCASCADE would make every use of every part. */
function checkAssembly(products: Product[], file: ModelFile): void {
  const { limits, report } = file;
  const extents = new Map<Product, { uses: number; depth: number } | undefined>();
  function measure(product: Product, depthAbove: number): { uses: number; depth: number } {
    const known = extents.get(product);
    if (known) return known;
    if (extents.has(product))
      throw report.error(`${quotePath(product.name)} contains itself: there is a cycle`);
    extents.set(product, undefined);
    const extent = { uses: 1, depth: 1 };
    for (const component of depthAbove < MAX_DEPTH ? product.components : []) {
      const { uses, depth } = measure(component, depthAbove + 1);
      extent.uses += uses;
      extent.depth = Math.max(extent.depth, depth + 1);
    }
    if (extent.depth > limitOf(limits, 'maxDepth')) throw report.error(beyond(limits, 'maxDepth'));
    if (extent.depth > MAX_DEPTH) throw report.error(`parts are nested more than ${MAX_DEPTH} deep`);
    extents.set(product, extent);
    return extent;
  }
  for (const product of products) measure(product, 0);
  const components = new Set(products.flatMap((product) => product.components));
  const uses = products.reduce(
    (sum, product) => sum + (components.has(product) ? 0 : measure(product, 0).uses),
    0,
  );
  if (uses > limitOf(limits, 'maxParts')) throw report.error(beyond(limits, 'maxParts'));
  file.reserve('geometry', BYTES_PER_USE * uses, undefined, `its ${uses} parts ask for`);
}

interface Placed extends Instance {
  name: string;
  triangleCount: number;
}

/** Curves and points of construction come as empty nodes. */
function hasContent({ mesh, children }: ContentsNode): boolean {
  return mesh !== undefined || children.length > 0;
}

/** A part of one body is that body. */
function partOf(name: string, bodies: (Placed | undefined)[], components: ContentsNode[]): ContentsNode {
  const own = bodies.flatMap((body) =>
    body ? [{ name: body.name, mesh: body.mesh, transform: body.transform, children: [] }] : [],
  );
  return own.length === 1 && components.length === 0
    ? { ...own[0], name: name || own[0].name }
    : { name, children: [...components, ...own] };
}

/** Deals a flat list of bodies out to a product's tree. Returns nothing unless they fit it. */
function unflattened(product: Product, bodies: (Placed | undefined)[]): ContentsNode | undefined {
  let dealt = 0;
  let fits = true;
  const firstUses = new Map<Product, string>();
  function deal(each: Product): ContentsNode {
    const components = each.components.map(deal);
    const own = bodies.slice(dealt, dealt + each.bodyCount);
    dealt += each.bodyCount;
    // Every use of a part has the same bodies, though their colours may differ.
    const shape = own.map((body) => body?.triangleCount).join();
    fits &&= (firstUses.get(each) ?? shape) === shape;
    firstUses.set(each, shape);
    return partOf(each.name, own, components);
  }
  const node = deal(product);
  return fits && dealt === bodies.length ? node : undefined;
}

export async function readCad(
  bytes: Uint8Array,
  format: 'step' | 'iges',
  file: ModelFile,
): Promise<FileContents> {
  const { report, choices, reading } = file;
  if (bytes.length > MAX_FILE_BYTES)
    throw report.error(
      `the file has ${bytes.length} bytes, and the limit for OpenCASCADE is ${MAX_FILE_BYTES}`,
    );
  const text = decodeText(bytes);
  if (format === 'step' && !text.includes('END-ISO-10303-21'))
    throw report.error('the STEP file is cut short');
  const structure = format === 'step' ? readStepStructure(text) : igesStructureOf(text);
  checkAssembly(structure.products, file);

  // Lengths in any other unit are converted.
  const unit = structure.unit && structure.unit in UNIT_NAMES ? structure.unit : 'mm';
  const { root, bodies } = await tessellate(
    {
      bytes,
      method: format === 'step' ? 'ReadStepFile' : 'ReadIgesFile',
      parameters: {
        linearUnit: UNIT_NAMES[unit] as string,
        linearDeflectionType: choices.tolerance ? 'absolute_value' : 'bounding_box_ratio',
        linearDeflection: choices.tolerance ?? DEFAULT_TOLERANCE_SHARE,
        angularDeflection: MAX_TURN_RADIANS,
      },
    },
    format.toUpperCase(),
    file,
  );

  const [meshes, pause] = [new Meshes(), pacer(reading.stop)];
  const placed: (Placed | undefined)[] = [];
  for (const body of bodies) {
    const instance = meshes.instanceOf(body);
    placed.push(instance && { ...instance, name: body.name, triangleCount: body.indices.length / 3 });
    await pause();
  }
  if (structure.externalFiles.length > 0) {
    const cause = `the assembly has parts in other files, which are not read: ${listNames(structure.externalFiles.map(quotePath))}`;
    if (meshes.list.length === 0) throw report.error(`${cause}; export it as one file`);
    report.warn(cause);
  }

  const assemblies = new Map(structure.products.map((product) => [product.name, product]));
  function nodeOf({ name, meshes: numbers, children }: BodyNode): ContentsNode {
    const own = numbers.map((number) => placed[number]);
    const product = children.length === 0 ? assemblies.get(name) : undefined;
    return (
      (product && unflattened(product, own)) ?? partOf(name, own, children.map(nodeOf).filter(hasContent))
    );
  }
  return { meshes: meshes.list, root: { name: '', children: root.children.map(nodeOf) }, cameras: [], unit };
}
