// For passes that take from a queue.

#include "queues.wgsl"

var<uniform> plan: Plan;
