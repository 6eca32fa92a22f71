import type { MeshSource } from '../geometry/mesh-source.ts';

/** A part of a model, or a group of parts. */
export interface ContentsNode {
  /** As in the file, or else empty. */
  name: string;
  /** From this node's space to its parent's, column-major. Left out: the identity. */
  transform?: Float64Array;
  /** Which of the model's meshes stands here. Nodes that name the same mesh are instances of it. */
  mesh?: number;
  children: ContentsNode[];
}

/** A camera of the file. It looks down its own -z. */
export type ContentsCamera = {
  name: string;
  /** From the camera's space to the model's, column-major and without scale. */
  transform: Float64Array;
  near: number;
  /** Infinity if the file sets none. */
  far: number;
  /** Width over height, if the file fixes it. */
  aspect?: number;
} & ({ type: 'perspective'; fovYDegrees: number } | { type: 'orthographic'; height: number });

/** What a file holds, as plain data. */
export interface ModelContents {
  meshes: MeshSource[];
  root: ContentsNode;
  cameras: ContentsCamera[];
  /** What was skipped or guessed, a line for each kind. */
  warnings: string[];
}
