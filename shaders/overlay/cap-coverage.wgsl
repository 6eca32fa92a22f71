// Lets the tile rasterizer note which cap covers each pixel. It stands in for the atomics modules.

// A cap's number plus 1, or 0.
var<storage, read_write> capCoverage: array<atomic<u32>>;

fn writeDepth(pixel: u32, key: u32, id: u32) -> u32 {
  return atomicMax(&capCoverage[pixel], id + 1);
}
