import { Comparison, type ComparisonFlags } from './comparison.ts';
import type { Drafts } from './drafts.ts';
import { npyHeader } from './npy.ts';
import type { FrameContents } from './page/frame-contents.ts';
import { PngWriter } from './png-writer.ts';
import type { ShotFiles } from './shots.ts';

/** Writes a picture's files from bands of whole rows. Resolves to how it differs from its reference, if it does. */
export async function writePicture(
  bands: AsyncIterable<FrameContents>,
  files: ShotFiles,
  flags: ComparisonFlags,
  drafts: Drafts,
): Promise<string | undefined> {
  const { width, height } = flags.size;
  const comparison = await Comparison.open(files, flags, drafts);
  const png = new PngWriter(drafts.open(files.output), flags.size);
  const [depth, ids] = [files.depth, files.ids].map((path) => (path ? drafts.open(path) : undefined));
  depth?.write(npyHeader('<f4', [height, width]));
  ids?.write(npyHeader('<i4', [height, width, 2]));

  for await (const band of bands) {
    await png.writeRows(band.pixels);
    await comparison?.addRows(band.pixels);
    if (band.depth) depth?.write(band.depth);
    if (band.ids) ids?.write(band.ids);
  }
  await png.end();
  depth?.close();
  ids?.close();
  return comparison?.end();
}
