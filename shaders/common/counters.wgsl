// For passes that add to a queue or count their work. The host reads this back after each frame.

#include "queues.wgsl"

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

struct Counters {
  // Items asked for, which may be more than fit.
  lengths: array<atomic<u32>, QUEUE_COUNT>,
  capacities: array<u32, QUEUE_COUNT>,
  // The greatest length in any part. One above its capacity means that the frame lost work.
  peaks: array<u32, QUEUE_COUNT>,
  // The same, of what no smaller part would lessen: what one cluster asked for, or came from none.
  indivisiblePeaks: array<u32, QUEUE_COUNT>,
  // Lengths added up over the finished parts.
  totals: array<u32, QUEUE_COUNT>,
  clustersPerPart: u32,
  // As in Plan, but left and top are taken from MAX_PICTURE_SIDE: all four then start at 0 and rise.
  covered: array<atomic<i32>, 4>,
  tallies: array<atomic<u32>, TALLY_SHARDS * TALLY_SHARD_WORDS>,
}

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
