// Turns the lengths of the queues into indirect dispatches, so that the host never waits in a frame.
// A thread a queue, except in `planDraws`.

#include "queues.wgsl"

const MAX_WORKGROUPS_PER_ROW = 65535u;

// The kinds of cluster that a batch takes.
override SWEEP: u32;
// Set if it starts again from the first visible cluster.
override RESTARTS: bool;

var<storage, read_write> nextPlan: Plan;

fn threadsPerItem(queue: u32) -> u32 {
  switch queue {
    case QUEUE_BRANCHES, QUEUE_LEAVES: { return NODE_CHILDREN; }
    case QUEUE_VISIBLE_CLUSTERS: { return THREADS_PER_CLUSTER; }
    case QUEUE_LINE_PIECES: { return THREADS_PER_LINE_PIECE; }
    default: { return 1; }
  }
}

fn divideRoundingUp(dividend: u32, divisor: u32) -> u32 {
  return (dividend + divisor - 1) / divisor;
}

fn workFor(count: u32, threadsEach: u32) -> Work {
  let workgroups = divideRoundingUp(count, WORKGROUP_SIZE / threadsEach);
  let rows = max(1, divideRoundingUp(workgroups, MAX_WORKGROUPS_PER_ROW));
  return Work(vec3u(divideRoundingUp(workgroups, rows), rows, 1), count);
}

fn schedule(queue: u32, count: u32) {
  nextPlan.work[queue] = workFor(count, threadsPerItem(queue));
}

fn empty(queue: u32) {
  counters.totals[queue] += atomicExchange(&counters.lengths[queue], 0);
  schedule(queue, 0);
}

@compute @workgroup_size(QUEUE_COUNT)
fn planQueues(@builtin(local_invocation_index) queue: u32) {
  let length = atomicLoad(&counters.lengths[queue]);
  counters.peaks[queue] = max(counters.peaks[queue], length);
  if queue < FIRST_BATCH_QUEUE || nextPlan.work[QUEUE_VISIBLE_CLUSTERS].count <= 1 {
    counters.indivisiblePeaks[queue] = max(counters.indivisiblePeaks[queue], length);
  }
  if queue != QUEUE_VISIBLE_CLUSTERS {
    schedule(queue, min(length, counters.capacities[queue]));
  }
}

@compute @workgroup_size(1)
fn planDraws() {
  var isWhole = true;
  for (var queue = 0u; queue < QUEUE_COUNT; queue++) {
    isWhole &= counters.peaks[queue] <= counters.capacities[queue];
  }
  // A frame that lost work is not shaded: the last whole picture stays until the host has redrawn it.
  nextPlan.draw = vec4u(4, u32(isWhole), 0, 0);
  nextPlan.backdropDraw = vec4u(10, u32(isWhole), 0, 0);

  let start = MAX_PICTURE_SIDE - vec2i(atomicLoad(&counters.covered[0]), atomicLoad(&counters.covered[1]));
  let end = vec2i(atomicLoad(&counters.covered[2]), atomicLoad(&counters.covered[3]));
  nextPlan.covered = vec4i(min(start, end), end);
  let size = vec2u(end - nextPlan.covered.xy);
  nextPlan.coveredPixels = workFor(size.x * size.y, 1);
}

// For each layer of a frame but the first. Peaks and tallies run on.
@compute @workgroup_size(QUEUE_COUNT)
fn beginLayer(@builtin(local_invocation_index) queue: u32) {
  empty(queue);
  atomicStore(&counters.covered[queue % 4], 0);
}

// After the last, it begins a batch without clusters.
@compute @workgroup_size(QUEUE_COUNT)
fn beginBatch(@builtin(local_invocation_index) queue: u32) {
  if queue >= FIRST_BATCH_QUEUE {
    empty(queue);
  }
  if queue != QUEUE_VISIBLE_CLUSTERS {
    return;
  }
  let start = select(nextPlan.batchStart + nextPlan.work[queue].count, 0, RESTARTS);
  let visible = atomicLoad(&counters.lengths[queue]);
  let fits = visible <= counters.capacities[queue];
  nextPlan.batchStart = start;
  nextPlan.sweep = SWEEP;
  schedule(queue, select(0, min(visible - start, counters.clustersPerBatch), fits && start < visible));
}

@compute @workgroup_size(1)
fn beginBins() {
  empty(QUEUE_USED_BINS);
  empty(QUEUE_SPILLS);
}
