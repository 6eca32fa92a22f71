import { badArgument, describe } from '../../arguments.ts';
import { ZminError } from '../../errors.ts';

import { lacksExact, withChanges } from '../../mesh/geometry.ts';
import { Mesh } from '../../mesh/mesh.ts';
import { finestClusters, type GeometryPage, type PagedMesh, refine } from '../../mesh/pages.ts';
import { checkOptions } from '../../option-names.ts';
import { type Model, partsOf } from '../model.ts';
import { checkBuildOptions, unlessAborted } from './pacing.ts';

/** Of one mesh. Its clusters then take about 1 GB, and drawing it several times that. */
const MAX_EXACT_CLUSTERS = 2 ** 19;

async function loadMesh(mesh: Mesh, pages: PagedMesh, signal: AbortSignal | undefined): Promise<void> {
  if (pages.exactClusterCount > MAX_EXACT_CLUSTERS) {
    const size = `a baked mesh of ${pages.exactClusterCount} clusters is too large to be loaded whole`;
    throw new ZminError(
      'limit',
      `${size}; the limit is ${MAX_EXACT_CLUSTERS}, which is about 60 million triangles`,
    );
  }
  const held = new Set<GeometryPage>();
  async function descend(page: GeometryPage): Promise<void> {
    if (held.has(page)) return;
    held.add(page);
    page.hold();
    await page.fetch(page.bound.error);
    const { content } = page;
    if (!content || held.size === 0) return;
    const hasExact = content.origins.includes(undefined);
    await Promise.all([
      hasExact && content.fetchSourceTriangles(),
      ...Array.from(content.finer.keys(), descend),
    ]);
  }

  try {
    await unlessAborted(Promise.all(pages.base.map(descend)), signal);
    const all = refine(pages, () => true);
    const exact = finestClusters(all, 'triangles');
    mesh.geometry = withChanges(mesh.geometry, {
      exact,
      linesAndPoints: finestClusters(all, 'lines and points'),
    });
  } finally {
    for (const page of held) page.release();
    held.clear();
  }
}

/**
 * Fetches the finest level of a baked model or mesh into memory, where `drawSvg`, `drawSheet` and an exact
 * `raycast` need it. Renderers go on streaming. Other meshes are in memory already, and are left alone.
 *
 * @example
 * const model = await loadModel('part.zmin');
 * await loadExact(model);
 * scene.add(model);
 */
export async function loadExact(
  content: Mesh | Model,
  options: { signal?: AbortSignal } = {},
): Promise<void> {
  if (!(content instanceof Mesh || content?.root))
    throw badArgument(`loadExact takes a mesh or a model, not ${describe(content)}`);
  checkOptions(options, ['signal'], 'loadExact');
  checkBuildOptions(options);
  const meshes = new Set(
    content instanceof Mesh ? [content] : partsOf(content.root).flatMap(({ mesh }) => mesh ?? []),
  );
  await Promise.all(
    Array.from(
      meshes,
      (mesh) => lacksExact(mesh.geometry) && loadMesh(mesh, mesh.geometry.pages, options.signal),
    ),
  );
}
