import { FileReport } from '../../io/file-report.ts';
import { modelOf } from '../../io/loading/to-model.ts';
import type { Model } from '../../io/model.ts';
import { Mesh } from '../../mesh/mesh.ts';
import { type PlainModel, toModel } from './plain-model.ts';

/** The command has held the file to the user's limits already. */
const NO_LIMITS = { maxBytes: Infinity, maxDepth: Infinity, maxParts: Infinity };

/** In a page, where a baked model streams from the command. */
export async function openModel(plain: PlainModel, base = location.href): Promise<Model> {
  if (typeof plain.baked !== 'string') return toModel(plain);
  const [{ openBaked }, { WebRanges }] = await Promise.all([
    import('../../io/baked/open-baked.ts'),
    import('../../io/files/web-ranges.ts'),
  ]);
  const [name] = plain.names;
  const report = new FileReport(name, new Map());
  const contents = await openBaked(
    new WebRanges(new URL(plain.baked, base).href, NO_LIMITS, () => {}),
    report,
    { ...NO_LIMITS, ...plain.choices },
    new AbortController().signal,
  );
  if (!contents) throw report.error('the file has been replaced since it was opened');
  return modelOf(
    { ...contents, name, warnings: [] },
    contents.meshes.map((geometry) => new Mesh(geometry)),
  );
}
