import type { Batch, Geometry } from './scene.ts';

export interface BuiltMeshes<Mesh> {
  meshOf(geometry: Geometry): Mesh;
  /** What building them took, whether now or for an earlier scene. */
  milliseconds: number;
}

/** One contender's meshes. Several scenes show the dragon, which takes seconds to build, so it is built once. */
export class MeshStore<Mesh> {
  readonly #entries = new WeakMap<Geometry, { mesh: Mesh; milliseconds: number }>();

  /** `build` gets the geometries that are new, and returns a mesh for each. */
  async meshesFor(
    batches: Batch[],
    build: (geometries: Geometry[]) => Mesh[] | Promise<Mesh[]>,
  ): Promise<BuiltMeshes<Mesh>> {
    const geometries = [...new Set(batches.map(({ geometry }) => geometry))];
    const missing = geometries.filter((geometry) => !this.#entries.has(geometry));
    const start = performance.now();
    const meshes = await build(missing);
    const milliseconds = (performance.now() - start) / missing.length;
    for (const [i, mesh] of meshes.entries()) this.#entries.set(missing[i], { mesh, milliseconds });
    return {
      meshOf: (geometry) => this.#entryOf(geometry).mesh,
      milliseconds: geometries.reduce((sum, geometry) => sum + this.#entryOf(geometry).milliseconds, 0),
    };
  }

  #entryOf(geometry: Geometry): { mesh: Mesh; milliseconds: number } {
    const entry = this.#entries.get(geometry);
    if (!entry) throw new Error('no mesh was built for this geometry');
    return entry;
  }
}
