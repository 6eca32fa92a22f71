// A thread a node of the tree of objects: tests its sphere against the view volume and the samples. It runs over all
// branches, and then over the leaves of those that passed. So a far crowd costs by the samples that it may cover.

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
  let samples = samplesOf(projectSphere(view.clipFromRelative, relative));
  // A scene of one branch has little to gain, and its statistics then name each object's own reason.
  let missesSamples = ((view.tests & TEST_CLUSTER_SAMPLES) != 0) & (view.objectSlots > NODE_CHILDREN * NODE_CHILDREN) & any(samples.xy > samples.zw);
  if (view.tests & TEST_OBJECTS) == 0 || !(missesSamples | isOutsideView(view.clipFromRelative, relative)) {
    let place = reserve(OUTPUT_QUEUE, 1);
    if place < arrayLength(&nodesInView) {
      nodesInView[place] = node;
    }
  }
}
