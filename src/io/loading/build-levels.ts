import { badArgument, describe } from '../../arguments.ts';
import { ZminError } from '../../errors.ts';
import { Mesh, type MeshData } from '../../mesh/mesh.ts';
import { copyOf, type Sliced } from '../../mesh/slices.ts';
import { checkOptions } from '../../option-names.ts';
import { canRunWebAssembly, NEEDS_WEBASSEMBLY } from '../../webassembly.ts';
import type { BuildOrder } from './build-order.ts';
import { BUILD_NAMES, type BuildOptions, checkBuildOptions, runSliced, unlessAborted } from './pacing.ts';
import { goesToWorker, runBuild } from './run-build.ts';

/** For each mesh whose levels are being built, a promise that resolves when that ends in any way. */
const running = new WeakMap<Mesh, Promise<unknown>>();

function* copyOfData(data: MeshData): Sliced<MeshData> {
  const { count, starts, shapes, spheres, cones, words, sourceTriangles } = data.exact;
  const exact = {
    count,
    starts: yield* copyOf(starts, Uint32Array),
    shapes: yield* copyOf(shapes, Uint32Array),
    spheres: yield* copyOf(spheres, Float32Array),
    cones: yield* copyOf(cones, Float32Array),
    words: yield* copyOf(words, Uint32Array),
    sourceTriangles: yield* copyOf(sourceTriangles, Uint32Array),
  };
  return { ...data, exact, marks: undefined, materials: [] };
}

async function addLevels(mesh: Mesh, options: BuildOptions): Promise<void> {
  const order: BuildOrder = { data: mesh.data, levelsOfDetail: true };
  // The mesh's own arrays stay here, to be drawn meanwhile.
  if (goesToWorker(order)) order.data = await runSliced(copyOfData(mesh.data), options.signal);
  const { levels } = await runBuild(order, options);
  if (levels) mesh.gainLevels(levels);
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
