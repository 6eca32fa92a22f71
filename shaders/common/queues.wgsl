// The queues that carry work from pass to pass, and the plan by which passes take from them.

const WORKGROUP_SIZE = 256u;
const MAX_PICTURE_SIDE = 16384;

// These last for the frame.
const QUEUE_BRANCHES = 0u;
const QUEUE_LEAVES = 1u;
const QUEUE_CANDIDATES = 2u;
const QUEUE_DOUBTFUL_CLUSTERS = 3u;
const QUEUE_VISIBLE_CLUSTERS = 4u;
const QUEUE_FEATURE_EDGES = 5u;
// These start empty in each part.
const QUEUE_TINY_TRIANGLES = 6u;
const QUEUE_SMALL_TRIANGLES = 7u;
const QUEUE_OTHER_TRIANGLES = 8u;
const QUEUE_CROSSING_TRIANGLES = 9u;
const QUEUE_FRAGMENTS = 10u;
const QUEUE_LARGE_TRIANGLES = 11u;
const QUEUE_REGIONS = 12u;
const QUEUE_BLOCKS = 13u;
const QUEUE_TILES = 14u;
const QUEUE_SPANS = 15u;
const QUEUE_TIED_FRAGMENTS = 16u;
const QUEUE_TIED_SPANS = 17u;
const QUEUE_LONG_EDGES = 18u;
const QUEUE_LINE_PIECES = 19u;
const QUEUE_SHORT_MARKS = 20u;
const QUEUE_COUNT = 21u;
const FIRST_PART_QUEUE = QUEUE_TINY_TRIANGLES;

// Of a node in the tree of objects. Each child has a thread.
const NODE_CHILDREN = 64u;
const THREADS_PER_CLUSTER = 16u;
const TILE_SIZE = 32u;
const THREADS_PER_LINE_PIECE = 32u;

const SWEEP_OPAQUE = 1u;
const SWEEP_SEE_THROUGH = 2u;

struct Work {
  // The arguments of an indirect dispatch.
  workgroups: vec3u,
  count: u32,
}

struct Plan {
  // Of the visible clusters, only those of the current part are counted here.
  work: array<Work, QUEUE_COUNT>,
  // The arguments of the resolve pass's indirect draws: of a rectangle, and of a strip round one.
  draw: vec4u,
  backdropDraw: vec4u,
  // Left, top, right and bottom edge of a rectangle that holds every covered pixel.
  covered: vec4i,
  // A thread for each pixel of that.
  coveredPixels: Work,
  partStart: u32,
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
