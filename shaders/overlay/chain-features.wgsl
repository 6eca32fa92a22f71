// A thread a line: measures chains by pointer jumping, after Wyllie, "The Complexity of Parallel
// Computations" (1979). `join` and `link` run once, and `jump` until the walks are long enough.

#include "../common/queues.wgsl"
#include "chain.wgsl"

// A walk grows this many times longer in each jump, to at most 4096 lines. Longer chains get several anchors.
const JUMP_FACTOR = 4;
const JUMPS = 6;
// With room for every end, the table is at most two thirds full.
const JOINTS_PER_LINE = 3u;
const MAX_PROBES = 64;

// An entry of a hash table of vertices.
struct Joint {
  vertex: atomic<u32>,
  // How many walks leave by it, and the sum of their numbers: each of two can so find the other.
  walks: atomic<u32>,
  sum: atomic<u32>,
}

var<storage, read_write> joints: array<Joint>;
var<storage> walks: array<Walk>;
var<storage, read_write> nextWalks: array<Walk>;

fn isIdle(walk: u32) -> bool {
  return walk / 2 >= plan.work[QUEUE_FEATURE_EDGES].count;
}

// Claims an entry if the vertex has none.
fn jointOf(vertex: u32) -> u32 {
  let size = JOINTS_PER_LINE * plan.work[QUEUE_FEATURE_EDGES].count;
  var entry = vertex % size;
  for (var probe = 0; probe < MAX_PROBES; probe++) {
    let claim = atomicCompareExchangeWeak(&joints[entry].vertex, 0, vertex);
    if claim.exchanged | (claim.old_value == vertex) {
      break;
    }
    // A weak exchange may fail for no reason, and is then tried again.
    entry = (entry + u32(claim.old_value != 0)) % size;
  }
  return entry;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn join(thread: Thread) {
  let line = threadIndex(thread);
  for (var walk = 2 * line; !isIdle(walk) & (walk / 2 == line); walk++) {
    let vertex = featureLines[line].vertices[walk % 2];
    if vertex != 0 {
      let entry = jointOf(vertex);
      atomicAdd(&joints[entry].walks, 1);
      atomicAdd(&joints[entry].sum, walk);
    }
  }
}

fn firstStep(walk: u32) -> Walk {
  let line = featureLines[walk / 2];
  let vertices = select(line.vertices.yx, line.vertices, walk % 2 == 0);
  var next = NO_WALK;
  if vertices.x != 0 {
    let entry = jointOf(vertices.x);
    next = select(NO_WALK, (atomicLoad(&joints[entry].sum) - walk) ^ 1, atomicLoad(&joints[entry].walks) == 2);
  }
  let course = (line.segment.end.xy - line.segment.start.xy) * select(1.0, -1.0, walk % 2 == 0);
  let exit = select(line.segment.end.xy, line.segment.start.xy, walk % 2 == 0);
  let size = length(course);
  // Counted from the picture's middle, a straight line's dashes run on across its junctions too.
  let beyond = quotientOrZero(dot(pixelFromNdc(vec2f()) - exit, course), size);
  let anchor = hashOf(vec4u(vertices, bitcast<vec2u>(select(vec2f(), exit, vertices.x == 0)))) / 2;
  return Walk(next, size, anchor + select(PASSING_ANCHOR, 0, next == NO_WALK), size + beyond);
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn link(thread: Thread) {
  let walk = 2 * threadIndex(thread);
  if !isIdle(walk) {
    nextWalks[walk] = firstStep(walk);
    nextWalks[walk + 1] = firstStep(walk + 1);
  }
}

fn extended(first: Walk) -> Walk {
  var walk = first;
  for (var i = 1; (i < JUMP_FACTOR) & (walk.next != NO_WALK); i++) {
    let rest = walks[walk.next];
    let toAnchor = select(walk.toAnchor, walk.length + rest.toAnchor, rest.anchor < walk.anchor);
    walk = Walk(rest.next, walk.length + rest.length, min(walk.anchor, rest.anchor), toAnchor);
  }
  return walk;
}

@compute @workgroup_size(WORKGROUP_SIZE)
fn jump(thread: Thread) {
  let walk = 2 * threadIndex(thread);
  if !isIdle(walk) {
    nextWalks[walk] = extended(walks[walk]);
    nextWalks[walk + 1] = extended(walks[walk + 1]);
  }
}
