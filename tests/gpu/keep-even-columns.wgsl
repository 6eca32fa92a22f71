// A sample test that cuts away the odd columns of the first cluster.

#include "../../shaders/shared/cluster.wgsl"

fn keepsSample(pixel: vec2i, key: u32, id: u32) -> bool {
  return pixel.x % 2 == 0 || id >= MAX_CLUSTER_TRIANGLES;
}
