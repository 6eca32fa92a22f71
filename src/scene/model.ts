import type { Mesh } from '../geometry/mesh.ts';

/** What `loadModel` made of a file. */
export interface Model {
  readonly mesh: Mesh;
  /** What was odd about the file, or left out of it. */
  readonly warnings: readonly string[];
}
