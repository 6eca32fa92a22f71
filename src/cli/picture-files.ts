import { badArgument } from '../arguments.ts';
import { ZminError } from '../errors.ts';
import type { Size } from '../gpu/image.ts';
import { type Annotation, annotationsOf } from '../render/capture/annotations.ts';
import { MAP_LAYOUTS, type MapName, type PictureRegion, type PixelMaps } from '../render/capture/region.ts';
import { Comparison } from './comparison.ts';
import type { Draft, Drafts } from './drafts.ts';
import { LossyWriter, lossyFormatOf } from './lossy-writer.ts';
import { PngWriter } from './png-writer.ts';
import type { RenderFlags } from './render-flags.ts';
import { MAP_FLAGS, type Shot } from './shots.ts';

const NPY_SIGNATURE = '\x93NUMPY\x01\x00';
const NPY_PREFIX_BYTES = NPY_SIGNATURE.length + 2;
const NPY_ALIGNMENT_BYTES = 64;
const MAX_16_BITS = 0xffff;

/** Takes a picture in bands of whole rows. */
interface Writer {
  writeRows(values: PixelMaps[MapName]): unknown;
  end(): unknown;
}

/** In version 1.0 of NumPy's .npy format. */
function npyWriter(draft: Draft, name: MapName, { width, height }: Size): Writer {
  const { Type, stride } = MAP_LAYOUTS[name];
  const shape = stride > 1 ? [height, width, stride] : [height, width];
  const fields = `{'descr': '<${Type === Int32Array ? 'i' : 'f'}4', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const dataStart =
    Math.ceil((NPY_PREFIX_BYTES + fields.length + 1) / NPY_ALIGNMENT_BYTES) * NPY_ALIGNMENT_BYTES;
  const header = Buffer.from(`${`${NPY_SIGNATURE}\0\0${fields}`.padEnd(dataStart - 1)}\n`, 'latin1');
  header.writeUInt16LE(dataStart - NPY_PREFIX_BYTES, NPY_SIGNATURE.length);
  draft.write(header);
  return { writeRows: (values) => draft.write(values), end: () => draft.close() };
}

function greyWriter(draft: Draft, size: Size, bytes: 1 | 2, levelOf: (value: number) => number): Writer {
  const png = new PngWriter(draft, size, bytes);
  return {
    writeRows(values) {
      const levels = new Uint8ClampedArray(bytes * values.length);
      for (let i = 0; i < values.length; i++) {
        const level = levelOf(values[i]);
        levels[bytes * i] = level >> 8;
        levels[bytes * i + bytes - 1] = level & 0xff;
      }
      return png.writeRows(levels);
    },
    end: () => png.end(),
  };
}

function depthLevel(depth: number, scale: number, path: string): number {
  if (depth === Infinity) return 0;
  const level = Math.round(depth * scale);
  if (level >= 1 && level <= MAX_16_BITS) return level;
  const advice = depth > 0 ? `${level < 1 ? 'raise' : 'lower'} --depth-scale` : 'give --near';
  throw badArgument(
    `${path}: a depth of ${depth.toPrecision(6)} times ${scale} does not fit 16 bits, which hold 1 to ${MAX_16_BITS}: ${advice}, or write a .npy`,
  );
}

function writerOf(
  name: MapName,
  path: string,
  draft: Draft,
  size: Size,
  { depthScale }: RenderFlags,
  objectCount: number,
): Writer {
  const lossy = lossyFormatOf(path);
  if (name === 'pixels') return lossy ? new LossyWriter(draft, size, lossy) : new PngWriter(draft, size);
  if (name === 'depth' && depthScale)
    return greyWriter(draft, size, 2, (depth) => depthLevel(depth, depthScale, path));
  if (name !== 'mask') return npyWriter(draft, name, size);
  if (objectCount > MAX_16_BITS)
    throw new ZminError(
      'limit',
      `${path}: a mask holds ${MAX_16_BITS} objects, not ${objectCount}: use --ids`,
    );
  return greyWriter(draft, size, objectCount > 0xff ? 2 : 1, (number) => number);
}

function filesOf({ files }: Shot): [MapName, string][] {
  return MAP_FLAGS.flatMap((flag) =>
    files[flag] === undefined ? [] : [[flag === 'output' ? 'pixels' : flag, files[flag]]],
  );
}

export function mapsOf(shot: Shot): MapName[] {
  return [
    ...new Set([...filesOf(shot).map(([name]) => name), ...(shot.annotations ? ['mask' as const] : [])]),
  ];
}

/** Writes a picture's files from bands of whole rows. The result says how it differs from its reference, if it does. */
export async function writePicture(
  bands: AsyncIterable<PictureRegion>,
  shot: Shot,
  flags: RenderFlags,
  objectCount: number,
  drafts: Drafts,
): Promise<{ difference: string | undefined; annotations: Annotation[] }> {
  const { size } = shot.viewpoint;
  const comparison = await Comparison.open(shot.files, { ...flags, size }, drafts);
  const writers = filesOf(shot).map(
    ([name, path]) => [name, writerOf(name, path, drafts.open(path), size, flags, objectCount)] as const,
  );
  const mask = new Uint32Array(shot.annotations ? size.width * size.height : 0);
  const unhiddenAreas = new Uint32Array(objectCount + 1);

  for await (const band of bands) {
    await Promise.all(
      writers.map(async ([name, writer]) => writer.writeRows(band[name] as PixelMaps[MapName])),
    );
    await comparison?.addRows(band.pixels as Uint8ClampedArray);
    if (band.mask && shot.annotations) mask.set(band.mask, band.area.y * size.width);
    for (const [object, area] of band.unhiddenAreas?.entries() ?? []) unhiddenAreas[object] += area;
  }
  await Promise.all(writers.map(([, writer]) => writer.end()));
  return {
    difference: await comparison?.end(),
    annotations: shot.annotations ? annotationsOf(mask, size, unhiddenAreas) : [],
  };
}
