// The occlusion pyramid: at level n, the farthest key in each square of 2^n by 2^n samples.
// After Greene, Kass and Miller, "Hierarchical Z-Buffer Visibility" (1993).

// Level 0 is the visibility buffer itself. Four texels of the last span the largest picture.
const PYRAMID_LEVELS = 15u;

struct PyramidLayout {
  // Into the clip space of the frame that last built it.
  previousFromClip: mat4x4f,
  // For each level: its last column and row, where it starts, and its row pitch.
  levels: array<vec4u, PYRAMID_LEVELS>,
}

var<uniform> pyramidLayout: PyramidLayout;
