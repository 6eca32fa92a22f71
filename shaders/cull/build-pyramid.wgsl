// A thread a square of four by four texels: makes the two levels of the occlusion pyramid above it.

#include "../common/queues.wgsl"
#include "../common/visibility.wgsl"
#include "pyramid.wgsl"

override SOURCE_LEVEL: u32;

var<storage, read_write> pyramid: array<u32>;

fn farthestOf(at: vec4u) -> u32 {
  if SOURCE_LEVEL == 0 {
    return max(max(visibility[at.x].key, visibility[at.y].key), max(visibility[at.z].key, visibility[at.w].key));
  }
  return max(max(pyramid[at.x], pyramid[at.y]), max(pyramid[at.z], pyramid[at.w]));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn buildPyramid(thread: Thread) {
  let source = pyramidLayout.levels[SOURCE_LEVEL];
  let middle = pyramidLayout.levels[SOURCE_LEVEL + 1];
  let top = pyramidLayout.levels[SOURCE_LEVEL + 2];
  let index = threadIndex(thread);
  let y = index / top.w;
  let x = index - y * top.w;
  if y > top.y {
    return;
  }
  let columns = min(4 * x + vec4u(0, 1, 2, 3), source.xxxx);
  let rows = source.z + min(4 * y + vec4u(0, 1, 2, 3), source.yyyy) * source.w;
  let keys = vec4u(
    farthestOf(rows.xxyy + columns.xyxy),
    farthestOf(rows.xxyy + columns.zwzw),
    farthestOf(rows.zzww + columns.xyxy),
    farthestOf(rows.zzww + columns.zwzw),
  );

  // The middle level is padded to twice the top one.
  let at = middle.z + 2 * (y * middle.w + x);
  pyramid[at] = keys.x;
  pyramid[at + 1] = keys.y;
  pyramid[at + middle.w] = keys.z;
  pyramid[at + middle.w + 1] = keys.w;
  pyramid[top.z + index] = max(max(keys.x, keys.y), max(keys.z, keys.w));
}
