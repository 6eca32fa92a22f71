// The queues that carry work from pass to pass, and the plan by which passes take from them.

const WORKGROUP_SIZE = 64u;

// These last for the frame.
const QUEUE_CANDIDATES = 0u;
const QUEUE_VISIBLE_CLUSTERS = 1u;
// These start empty in each part.
const QUEUE_SURVIVORS = 2u;
const QUEUE_CROSSING_TRIANGLES = 3u;
const QUEUE_FRAGMENTS = 4u;
const QUEUE_LARGE_TRIANGLES = 5u;
const QUEUE_REGIONS = 6u;
const QUEUE_BLOCKS = 7u;
const QUEUE_TILES = 8u;
const QUEUE_LONG_EDGES = 9u;
const QUEUE_LINE_PIECES = 10u;
const QUEUE_COUNT = 11u;

const THREADS_PER_CLUSTER = 16u;
const TILE_SIZE = 32u;
const THREADS_PER_LINE_PIECE = 32u;

struct Work {
  // The arguments of an indirect dispatch.
  workgroups: vec3u,
  count: u32,
}

struct Plan {
  // Of the visible clusters, only those of the current part are counted here.
  work: array<Work, QUEUE_COUNT>,
  // The arguments of the resolve pass's indirect draw.
  draw: vec4u,
  partStart: u32,
}

// Dispatches are folded into rows, since a dimension holds only 65,535 workgroups.
struct Thread {
  @builtin(global_invocation_id) id: vec3u,
  @builtin(num_workgroups) workgroups: vec3u,
}

fn threadIndex(thread: Thread) -> u32 {
  return thread.id.y * thread.workgroups.x * WORKGROUP_SIZE + thread.id.x;
}
