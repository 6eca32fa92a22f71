// For passes that add to a queue or count their work. The host reads this back after each frame.

#include "queues.wgsl"

const TALLY_OBJECTS_OUTSIDE = 0u;
const TALLY_CLUSTERS_OUTSIDE = 1u;
const TALLY_CLUSTERS_FACING = 2u;
const TALLY_TRIANGLES_OUTSIDE = 3u;
const TALLY_TRIANGLES_FACING = 4u;
const TALLY_TRIANGLES_NO_SAMPLE = 5u;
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
  // Lengths added up over the finished parts.
  totals: array<u32, QUEUE_COUNT>,
  clustersPerPart: u32,
  tallies: array<atomic<u32>, TALLY_SHARDS * TALLY_SHARD_WORDS>,
}

var<storage, read_write> counters: Counters;

// Returns the first of `count` slots. The caller writes those that lie within the queue's buffer.
fn reserve(queue: u32, count: u32) -> u32 {
  return atomicAdd(&counters.lengths[queue], count);
}

fn tally(kind: u32, thread: u32, count: u32) {
  if count > 0 {
    let shard = (thread / WORKGROUP_SIZE) % TALLY_SHARDS;
    atomicAdd(&counters.tallies[shard * TALLY_SHARD_WORDS + kind], count);
  }
}
