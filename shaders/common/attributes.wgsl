// What each vertex of a mesh has after its cluster's normals, in this order.

// One word: the material's number in the mesh, below the flags that it gives a cluster's shape.
const ATTRIBUTE_MATERIAL = 1u;
// Two floats.
const ATTRIBUTE_UV = 2u;
// Linear red, green, blue and alpha, 16 bits each.
const ATTRIBUTE_COLOR = 4u;

const MATERIAL_NUMBER_BITS = 24u;
