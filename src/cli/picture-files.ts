import { Comparison, type ComparisonFlags } from './comparison.ts';
import type { Drafts } from './drafts.ts';
import { LossyWriter, lossyFormatOf } from './lossy-writer.ts';
import type { PictureRegion } from './page/picture-region.ts';
import { PngWriter } from './png-writer.ts';
import type { ShotFiles } from './shots.ts';

const NPY_SIGNATURE = '\x93NUMPY\x01\x00';
const NPY_PREFIX_BYTES = NPY_SIGNATURE.length + 2;
const NPY_ALIGNMENT_BYTES = 64;

/** What comes before the rows of an array of two or more dimensions, in version 1.0 of NumPy's .npy format. */
function npyHeader(type: '<f4' | '<i4', shape: number[]): Uint8Array {
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const dataStart =
    Math.ceil((NPY_PREFIX_BYTES + fields.length + 1) / NPY_ALIGNMENT_BYTES) * NPY_ALIGNMENT_BYTES;

  const header = Buffer.from(`${`${NPY_SIGNATURE}\0\0${fields}`.padEnd(dataStart - 1)}\n`, 'latin1');
  header.writeUInt16LE(dataStart - NPY_PREFIX_BYTES, NPY_SIGNATURE.length);
  return header;
}

/** Writes a picture's files from bands of whole rows. Resolves to how it differs from its reference, if it does. */
export async function writePicture(
  bands: AsyncIterable<PictureRegion>,
  files: ShotFiles,
  flags: ComparisonFlags,
  drafts: Drafts,
): Promise<string | undefined> {
  const { width, height } = flags.size;
  const comparison = await Comparison.open(files, flags, drafts);
  const [draft, lossy] = [drafts.open(files.output), lossyFormatOf(files.output)];
  const picture = lossy ? new LossyWriter(draft, flags.size, lossy) : new PngWriter(draft, flags.size);
  const [depth, ids] = [files.depth, files.ids].map((path) => (path ? drafts.open(path) : undefined));
  depth?.write(npyHeader('<f4', [height, width]));
  ids?.write(npyHeader('<i4', [height, width, 2]));

  for await (const band of bands) {
    await picture.writeRows(band.pixels);
    await comparison?.addRows(band.pixels);
    if (band.depth) depth?.write(band.depth);
    if (band.ids) ids?.write(band.ids);
  }
  await picture.end();
  depth?.close();
  ids?.close();
  return comparison?.end();
}
