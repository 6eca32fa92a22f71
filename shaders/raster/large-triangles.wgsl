// For passes that hand triangles on to be cut into tiles.

#include "../common/queues.wgsl"
#include "triangle.wgsl"

var<storage, read_write> largeTriangles: array<ScreenTriangle>;

fn queueLargeTriangle(triangle: ScreenTriangle) {
  let slot = reserve(QUEUE_LARGE_TRIANGLES, 1);
  if slot < arrayLength(&largeTriangles) {
    largeTriangles[slot] = triangle;
  }
}
