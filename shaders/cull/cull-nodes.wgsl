// A thread a node of the tree of objects: tests its sphere against the view volume. It runs over all
// branches, and then over the leaves of those that passed.

#include "../common/object.wgsl"
#include "../common/queues.wgsl"
#include "sphere.wgsl"

override OUTPUT_QUEUE: u32;

// In the world. Node n has the children from n * NODE_CHILDREN on.
var<storage> nodeSpheres: array<vec4f>;
var<storage> parentNodes: array<u32>;
var<storage, read_write> nodesInView: array<u32>;

@compute @workgroup_size(WORKGROUP_SIZE)
fn cullNodes(thread: Thread) {
  var node = threadIndex(thread);
  var slotsPerNode = NODE_CHILDREN * NODE_CHILDREN;
  if OUTPUT_QUEUE == QUEUE_LEAVES {
    if node / NODE_CHILDREN >= plan.work[QUEUE_BRANCHES].count {
      return;
    }
    node = parentNodes[node / NODE_CHILDREN] * NODE_CHILDREN + node % NODE_CHILDREN;
    slotsPerNode = NODE_CHILDREN;
  }
  if node * slotsPerNode >= view.objectSlots {
    return;
  }
  let sphere = nodeSpheres[node];
  let relative = vec4f(relativeFromWorld(vec4f(sphere.xyz, 1), vec3f()).xyz, sphere.w);
  if (view.tests & TEST_OBJECTS) == 0 || !isOutsideView(view.clipFromRelative, relative) {
    let place = reserve(OUTPUT_QUEUE, 1);
    if place < arrayLength(&nodesInView) {
      nodesInView[place] = node;
    }
  }
}
