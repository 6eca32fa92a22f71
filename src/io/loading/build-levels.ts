import { badArgument, describe } from '../../arguments.ts';
import { ZminError } from '../../errors.ts';
import type { ClusterTable } from '../../mesh/cluster-table.ts';
import { countTriangles, withChanges } from '../../mesh/geometry.ts';
import { Mesh } from '../../mesh/mesh.ts';
import { packMeshes } from '../../mesh/packed-meshes.ts';
import { copyOf, type Sliced } from '../../mesh/slices.ts';
import { checkOptions } from '../../option-names.ts';
import { canRunWebAssembly, NEEDS_WEBASSEMBLY } from '../../webassembly.ts';
import { BUILD_NAMES, type BuildOptions, checkBuildOptions, runSliced, unlessAborted } from './pacing.ts';
import { goesToWorker, runBuild } from './run-build.ts';

/** For each mesh whose levels are being built, a promise that resolves when that ends in any way. */
const running = new WeakMap<Mesh, Promise<unknown>>();

function* copyOfTable(table: ClusterTable): Sliced<ClusterTable> {
  return {
    descriptors: yield* copyOf(table.descriptors, Uint32Array),
    spheres: yield* copyOf(table.spheres, Float32Array),
    cones: yield* copyOf(table.cones, Float32Array),
    wordStarts: yield* copyOf(table.wordStarts, Uint32Array),
    words: yield* copyOf(table.words, Uint32Array),
    triangleStarts: yield* copyOf(table.triangleStarts, Uint32Array),
    sourceTriangles: yield* copyOf(table.sourceTriangles, Uint32Array),
  };
}

async function addLevels(mesh: Mesh, options: BuildOptions): Promise<void> {
  const built = packMeshes([withChanges(mesh.geometry, { materials: [] })]);
  const triangleCount = mesh.geometry.drawnTriangleCount + countTriangles(mesh.geometry.linesAndPoints);
  // The mesh's own arrays stay here, to be drawn meanwhile.
  for (const [i, table] of goesToWorker(triangleCount) ? built.tables.entries() : [])
    built.tables[i] = await runSliced(copyOfTable(table), options.signal);
  const [withLevels] = await runBuild({ built, triangleCount, levelsOfDetail: true }, options);
  const twin = mesh.twin?.building;
  if (twin) await buildLevels(await twin, { signal: options.signal });
  mesh.gainLevels(withLevels);
}

/**
 * Gives levels of detail to a mesh that was made without. It can be drawn meanwhile, and the next frame
 * afterwards uses them. A call during another waits for that one, and takes over if it is cancelled.
 *
 * @example
 * const mesh = await createMesh(source, { levelsOfDetail: false });
 * scene.add(mesh);
 * await buildLevels(mesh, { onProgress: ({ fraction }) => (bar.value = fraction) });
 */
export async function buildLevels(mesh: Mesh, options: BuildOptions = {}): Promise<void> {
  if (!(mesh instanceof Mesh)) throw badArgument(`buildLevels takes a mesh, not ${describe(mesh)}`);
  checkOptions(options, BUILD_NAMES, 'buildLevels');
  checkBuildOptions(options);
  for (let other = running.get(mesh); other; other = running.get(mesh))
    await unlessAborted(other, options.signal);
  if (mesh.hasLevels) return;
  if (!canRunWebAssembly()) throw new ZminError('limit', `building levels of detail ${NEEDS_WEBASSEMBLY}`);
  const build = addLevels(mesh, options).finally(() => running.delete(mesh));
  running.set(mesh, Promise.allSettled([build]));
  await build;
}
