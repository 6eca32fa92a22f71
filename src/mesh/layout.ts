// The numbers that fix how a mesh is stored. The shaders have constants of the same names and values.

export const MAX_CLUSTER_VERTICES = 128;
export const MAX_CLUSTER_TRIANGLES = 128;

// A cluster's descriptor is its triangle count, its vertex count (a byte each), and these flags.
export const CLUSTER_HAS_NORMALS = 0x10000;
export const CLUSTER_SEE_THROUGH = 0x80000;
export const CLUSTER_SINGLE_SIDED = 0x200000;
export const CLUSTER_CUT_OUT = 0x400000;
export const CLUSTER_HOLDS_LINES_AND_POINTS = 0x800000;

// What each vertex has after the cluster's normals, in this order.
/** One word: the material's number in the mesh, below the flags that it gives a cluster. */
export const ATTRIBUTE_MATERIAL = 1;
/** Two floats. */
export const ATTRIBUTE_UV = 2;
/** Linear red, green, blue and alpha, 16 bits each. */
export const ATTRIBUTE_COLOR = 4;
/** Two floats. */
export const ATTRIBUTE_SECOND_UV = 8;
/** x, y, z and handedness, 16 bits each, of which `TANGENT_ZERO` stands for 0 and twice that for 1. */
export const ATTRIBUTE_TANGENT = 16;
/** It resolves a tenth of a degree. */
export const TANGENT_ZERO = 511;
export const MATERIAL_NUMBER_BITS = 24;

// A tile of an image repeats the first column and row of its neighbours, so that a sampler can filter within it.
export const IMAGE_TILE_SIDE = 32;
export const IMAGE_TILE_STEP = 31;
/** A page of a baked image has up to this many tiles each way. */
export const IMAGE_PAGE_TILES = 4;
