import type { Bounds } from '../viewing/bounds.ts';
import { type Geometry, withChanges } from './geometry.ts';

/** @internal See src/io/loading/studio-twin.ts. */
export interface Twin {
  /** Builds it, unless that has begun. */
  build(): Promise<Mesh>;
  building?: Promise<Mesh>;
  mesh?: Mesh;
}

let revision = 0;

/** Rises whenever any mesh gains levels, so that a renderer need not ask each mesh in each frame. */
export function levelsRevision(): number {
  return revision;
}

/**
 * Triangles, lines and points that are ready to draw. They never change, and any number of scenes and
 * renderers may share them.
 *
 * @example
 * const mesh: Mesh = await createMesh({ positions, indices });
 * for (const transform of transforms) scene.add(mesh, { transform });
 */
export class Mesh {
  /** @internal */
  geometry: Geometry;
  /** @internal Set if the studio look draws another mesh in its place. */
  twin: Twin | undefined;

  /** @internal */
  constructor(geometry: Geometry) {
    this.geometry = geometry;
  }

  /** Without levels of detail, a mesh draws exactly at any `lodError`. */
  get hasLevels(): boolean {
    return this.geometry.levels !== undefined || this.isStreamed;
  }

  /** Whether it is from a baked file, of which a renderer fetches what its frames need. */
  get isStreamed(): boolean {
    return this.geometry.pages !== undefined;
  }

  /** As in the source, counting those that are skipped as degenerate. */
  get triangleCount(): number {
    return this.geometry.sourceTriangleCount;
  }

  /** Tight round the finite vertices that triangles, lines and points use. */
  get bounds(): Bounds {
    return structuredClone(this.geometry.bounds);
  }

  /** @internal */
  gainLevels({ levels, lineAndPointLevels }: Geometry): void {
    if (this.geometry.levels) return;
    this.geometry = withChanges(this.geometry, { levels, lineAndPointLevels });
    revision++;
  }
}
