// A thread a triangle of a cap: clips it, and hands it on to be drawn into a visibility buffer of their own.

#include "../clip/clip-polygon.wgsl"
#include "cap.wgsl"

// In the object's coordinates.
struct CapTriangle {
  a: vec3f,
  cap: u32,
  b: vec3f,
  c: vec3f,
}

var<storage> capTriangles: array<CapTriangle>;
var<storage> objects: array<Object>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn setUpCaps(thread: Thread) {
  let index = threadIndex(thread);
  if index >= sections.capTriangleCount {
    return;
  }
  // A cap may lie outside every cluster in view.
  noteCovered(vec2i(), view.size - 1);
  let triangle = capTriangles[index];
  let cap = caps[triangle.cap];
  // A cap that faces away is behind its own solid.
  if sections.knives[cap.knife].z * view.depthSign <= 0 {
    return;
  }
  var positions = array(triangle.a, triangle.b, triangle.c);
  for (var i = 0; i < 3; i++) {
    addCorner(unplaced(wideClipPosition(objects[cap.slot], positions[i])));
  }
  if clipAndProject() {
    // All lie at one depth, where the least id wins, and so the last cap.
    for (var i = 0u; i < cornerCount; i++) {
      corners[i].screen.depth = 0;
    }
    queueFan(EMPTY - 1 - triangle.cap, fanSize().area);
  }
}
