import type { Light } from '../mesh/lights.ts';
import type { Material } from '../mesh/material.ts';
import type { MeshSource } from '../mesh/mesh-source.ts';
import type { Manifest } from './baked/manifest.ts';
import type { Offers } from './choices.ts';
import type { Motion } from './motion.ts';
import type { Vertices } from './vertices.ts';

/** What few parts have. It goes with a part from the file to the scene. */
export interface Fittings {
  /** In the part's own coordinates. It shines in the studio look. */
  light?: Light;
  /** @internal */
  motion?: Motion;
}

/** Leaves out what is undefined. @internal */
export function fittingsOf({ light, motion }: Fittings): Fittings | undefined {
  return (light || motion) && { ...(light && { light }), ...(motion && { motion }) };
}

/** A part of a model, or a group of parts. */
export interface ContentsNode extends Fittings {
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
export interface ModelContents extends Offers {
  /** What messages call the file. */
  name: string;
  meshes: MeshSource[];
  root: ContentsNode;
  cameras: ContentsCamera[];
  /** What was skipped or guessed, a line for each kind. */
  warnings: string[];
}

/** A mesh in the typed arrays that readers make. @internal */
export type ReadMesh = MeshSource &
  Vertices & {
    indices: Uint32Array;
    /** For baking: the variants that have other `materials`. */
    variants?: { name: string; materials: Material[] }[];
  };

/** What a reader returns. No mesh is empty, and no node has two parents. @internal */
export interface FileContents<Mesh = ReadMesh> extends Offers {
  meshes: Mesh[];
  root: ContentsNode;
  cameras: ContentsCamera[];
  baked?: BakedFile;
}

/** @internal */
export interface BakedFile {
  manifest: Manifest;
  /** If it had to be read whole. */
  bytes?: Uint8Array<ArrayBuffer>;
}

/** Depth first, each node before its children, and without recursion. The root's depth is 0. @internal */
export function* nodesOf(root: ContentsNode): Generator<{ node: ContentsNode; depth: number }> {
  const waiting = [{ node: root, depth: 0 }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    yield next;
    for (const node of next.node.children.toReversed()) waiting.push({ node, depth: next.depth + 1 });
  }
}
