// A thread an object: tests it against the view volume, and offers its clusters as candidates.

#include "shared/counters.wgsl"
#include "shared/object.wgsl"
#include "shared/view-volume.wgsl"

var<storage> objects: array<Object>;
var<storage, read_write> objectViews: array<ObjectView>;
// A Fenwick tree of candidate counts by slot. It numbers the candidates in the order in which their
// objects were added, whatever order the threads run in; that number decides ties in depth.
var<storage, read_write> candidateSums: array<atomic<u32>>;

fn clipFromObject(object: Object) -> mat4x4f {
  let columns = transpose(object.rows);
  let high = pin(vec4f(columns[3] - frame.origin, 0));
  let low = pin(vec4f(object.translationLow - frame.originLow, 1));
  return frame.clipFromRelative * mat4x4f(vec4f(columns[0], 0), vec4f(columns[1], 0), vec4f(columns[2], 0), high + low);
}

// The eye is where the planes x = 0, y = 0 and w = 0 meet. Found so, its sign follows the winding
// on screen under any projection.
fn eyeInObject(clipFromObject: mat4x4f) -> vec4f {
  let rows = transpose(clipFromObject);
  // Scaled so that products of three stay within range.
  let scale = 1 / max(length(rows[0].xyz), length(rows[1].xyz));
  let x = rows[0] * scale;
  let y = rows[1] * scale;
  let w = rows[3] / length(rows[3]);
  let yw = cross(y.xyz, w.xyz);
  return vec4f(x.w * yw + y.w * cross(w.xyz, x.xyz) + w.w * cross(x.xyz, y.xyz), -dot(x.xyz, yw));
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn main(thread: Thread) {
  let slot = threadIndex(thread);
  if slot >= frame.objectCount {
    return;
  }
  let object = objects[slot];
  if object.clusterCount == 0 {
    return;
  }
  let matrix = clipFromObject(object);
  if (frame.tests & TEST_OBJECTS) != 0 && isOutsideView(matrix, object.boundingSphere) {
    tally(TALLY_OBJECTS_OUTSIDE, slot, 1);
    return;
  }

  let sign = select(frame.culledSign, -frame.culledSign, (object.flags & OBJECT_MIRRORED) != 0);
  objectViews[slot] = ObjectView(matrix, select(sign * eyeInObject(matrix), vec4f(), (object.flags & OBJECT_FLATTENED) != 0));

  // Should the count wrap, it is left far above any capacity.
  let before = reserve(QUEUE_CANDIDATES, object.clusterCount);
  if before > 0x80000000u {
    atomicSub(&counters.lengths[QUEUE_CANDIDATES], object.clusterCount);
  }
  for (var node = slot + 1; node <= frame.objectCount; node += node & (0 - node)) {
    atomicAdd(&candidateSums[node - 1], object.clusterCount);
  }
}
