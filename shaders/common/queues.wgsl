// The queues that carry work from pass to pass, and the plan by which passes take from them.

const WORKGROUP_SIZE = 256u;
const MAX_PICTURE_SIDE = 16384;

// These last for a layer.
const QUEUE_BRANCHES = 0u;
const QUEUE_LEAVES = 1u;
const QUEUE_CANDIDATES = 2u;
const QUEUE_LATE_CLUSTERS = 3u;
const QUEUE_VISIBLE_CLUSTERS = 4u;
const QUEUE_FEATURE_EDGES = 5u;
// These start empty in each batch.
const QUEUE_TINY_TRIANGLES = 6u;
const QUEUE_SMALL_TRIANGLES = 7u;
const QUEUE_OTHER_TRIANGLES = 8u;
const QUEUE_CROSSING_TRIANGLES = 9u;
const QUEUE_LARGE_TRIANGLES = 10u;
const QUEUE_REGIONS = 11u;
const QUEUE_PATCHES = 12u;
const QUEUE_TILES = 13u;
const QUEUE_FRAGMENTS = 14u;
const QUEUE_TIED_FRAGMENTS = 15u;
const QUEUE_LONG_EDGES = 16u;
const QUEUE_LINE_PIECES = 17u;
const QUEUE_SHORT_LINES = 18u;
// These start empty each time that the bins are filled.
const QUEUE_USED_BINS = 19u;
const QUEUE_SPILLS = 20u;
const QUEUE_COUNT = 21u;
const FIRST_BATCH_QUEUE = QUEUE_TINY_TRIANGLES;

// Of a node in the tree of objects. Each child has a thread.
const NODE_CHILDREN = 64u;
const TILE_SIZE = 32;
const THREADS_PER_LINE_PIECE = 32u;

// At least 4, and a power of two. `Passes` gives all shaders the same.
override THREADS_PER_CLUSTER: u32;

const SWEEP_OPAQUE = 1u;
const SWEEP_SEE_THROUGH = 2u;

struct Work {
  // The arguments of an indirect dispatch.
  workgroups: vec3u,
  count: u32,
}

struct Plan {
  // Of the visible clusters, only those of the current batch are counted here.
  work: array<Work, QUEUE_COUNT>,
  // The arguments of the indirect draws: of a rectangle, and of a strip round one.
  draw: vec4u,
  backdropDraw: vec4u,
  // Left, top, right and bottom edge of a rectangle that holds every covered pixel.
  covered: vec4i,
  // A thread for each pixel of that.
  coveredPixels: Work,
  batchStart: u32,
  // The kinds of cluster that are being drawn.
  sweep: u32,
}

// Dispatches are folded into rows, since a dimension holds only 65,535 workgroups.
struct Thread {
  @builtin(global_invocation_id) id: vec3u,
  @builtin(num_workgroups) workgroups: vec3u,
}

fn threadIndex(thread: Thread) -> u32 {
  return thread.id.y * thread.workgroups.x * WORKGROUP_SIZE + thread.id.x;
}

const TALLY_OBJECTS_IN_VIEW = 0u;
const TALLY_CLUSTERS_OUTSIDE = 1u;
const TALLY_CLUSTERS_FACING = 2u;
const TALLY_TRIANGLES_OUTSIDE = 3u;
const TALLY_TRIANGLES_FACING = 4u;
const TALLY_TRIANGLES_TESTED = 5u;
const TALLY_CLUSTERS_NO_SAMPLE = 6u;
const TALLY_CLUSTERS_OCCLUDED = 7u;
// Each tally is spread over shards, which the host adds up, so that threads seldom meet at a counter.
// A shard fills a 64-byte cache line.
const TALLY_SHARD_WORDS = 16u;
const TALLY_SHARDS = 64u;

// The host reads this back after each frame.
struct Counters {
  // Items asked for, which may be more than fit.
  lengths: array<atomic<u32>, QUEUE_COUNT>,
  capacities: array<u32, QUEUE_COUNT>,
  // The greatest length in any batch. One above its capacity means that the frame lost work.
  peaks: array<u32, QUEUE_COUNT>,
  // The same, of what no smaller batch would lessen: what one cluster asked for, or came from none.
  indivisiblePeaks: array<u32, QUEUE_COUNT>,
  // Lengths added up over the finished batches.
  totals: array<u32, QUEUE_COUNT>,
  clustersPerBatch: u32,
  // As in Plan, but left and top are taken from MAX_PICTURE_SIDE: all four then start at 0 and rise.
  covered: array<atomic<i32>, 4>,
  tallies: array<atomic<u32>, TALLY_SHARDS * TALLY_SHARD_WORDS>,
}

var<uniform> plan: Plan;
var<storage, read_write> counters: Counters;

// Returns the first of `count` slots. The caller writes those that lie within the queue's buffer.
fn reserve(queue: u32, count: u32) -> u32 {
  return atomicAdd(&counters.lengths[queue], count);
}

fn reserveIfAny(queue: u32, count: u32) -> u32 {
  if count == 0 {
    return 0;
  }
  return reserve(queue, count);
}

fn noteCovered(first: vec2i, last: vec2i) {
  let sides = vec4i(MAX_PICTURE_SIDE - first, last + 1);
  for (var i = 0; i < 4; i++) {
    if sides[i] > atomicLoad(&counters.covered[i]) {
      atomicMax(&counters.covered[i], sides[i]);
    }
  }
}

fn tally(kind: u32, thread: u32, count: u32) {
  if count > 0 {
    let shard = (thread / WORKGROUP_SIZE) % TALLY_SHARDS;
    atomicAdd(&counters.tallies[shard * TALLY_SHARD_WORDS + kind], count);
  }
}
