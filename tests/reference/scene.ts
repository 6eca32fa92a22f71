// The plain data that the reference renders. Conventions: right-handed, the camera looks down -z,
// matrices are column-major, a point is kept where 0 <= z <= w in clip space, and pixel (0, 0) is at
// the top left.

/** The front is counter-clockwise on screen, or clockwise for an object whose transform mirrors. */
export type Cull = 'none' | 'back' | 'front';

export interface ReferenceObject {
  positions: ArrayLike<number>;
  indices: ArrayLike<number>;
  /** Affine, from model to world space. The identity if left out. */
  transform?: ArrayLike<number>;
}

export interface ReferenceScene {
  width: number;
  height: number;
  /** `view` is affine; `projection` is any invertible matrix. */
  camera: { view: ArrayLike<number>; projection: ArrayLike<number> };
  cull: Cull;
  objects: readonly ReferenceObject[];
}

/** Geometry in the types that a GPU takes, so that both renderers start from the same numbers. */
export interface Shape {
  positions: Float32Array;
  indices: Uint32Array;
}

/** A `ReferenceScene` in the concrete types that the generators give it. */
export interface GeneratedScene extends ReferenceScene {
  camera: { view: Float64Array; projection: Float64Array };
  objects: (Shape & { transform?: Float64Array })[];
}
