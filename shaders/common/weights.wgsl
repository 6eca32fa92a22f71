// The weights of a triangle's corners at a pixel. They come from the unclipped corners, in homogeneous
// coordinates, so they are perspective-correct and the same in every piece of a clipped triangle.
// After Olano and Greer, "Triangle Scan Conversion using 2D Homogeneous Coordinates" (1997).

#include "view.wgsl"

// The homogeneous x, y and w of each corner, in pixels from a given one.
struct CornerOffsets {
  x: vec3f,
  y: vec3f,
  w: vec3f,
}

struct Weights {
  atPixel: vec3f,
  // Their change for a pixel to the right, and for one down.
  slopes: mat2x3f,
}

fn cornerOffsets(clipFromObject: mat4x4f, positions: mat3x3f, pixel: vec2f) -> CornerOffsets {
  let rows = transpose(clipFromObject);
  let ndc = ndcFromPixel(pixel);
  let scale = view.subpixelsPerNdc / SUBPIXELS;
  let xPlane = rows[0] - ndc.x * rows[3];
  let yPlane = rows[1] - ndc.y * rows[3];
  return CornerOffsets(
    scale.x * (xPlane.xyz * positions + xPlane.w),
    scale.y * (yPlane.xyz * positions + yPlane.w),
    rows[3].xyz * positions + rows[3].w,
  );
}

// Times (step in pixels, 1), this gives the weights there, but for their sum.
fn weightPlanes(corners: CornerOffsets) -> mat3x3f {
  return mat3x3f(cross(corners.y, corners.w), cross(corners.w, corners.x), cross(corners.x, corners.y));
}

fn triangleWeights(corners: CornerOffsets) -> Weights {
  let planes = weightPlanes(corners);
  let sums = vec3f(1) * planes;
  let scale = quotientOrZero(1, sums.z);
  // Snapping can give a triangle a sample just outside it.
  let inside = select(saturate(planes[2] * scale), vec3f(1), sums.z == 0);
  let weights = inside / (inside.x + inside.y + inside.z);
  return Weights(weights, mat2x3f(planes[0] - weights * sums.x, planes[1] - weights * sums.y) * scale);
}

// Of the point between corners 0 and 1 that is nearest on screen.
fn segmentWeights(corners: CornerOffsets) -> Weights {
  let start = vec2f(corners.x.x, corners.y.x);
  let end = vec2f(corners.x.y, corners.y.y);
  let along = (end * corners.w.x - start * corners.w.y) / (abs(corners.w.x) + abs(corners.w.y));
  let run = dot(start - end, along);
  let share = saturate(quotientOrZero(dot(start, along), run));
  return Weights(vec3f(1 - share, share, 0), mat2x3f());
}
