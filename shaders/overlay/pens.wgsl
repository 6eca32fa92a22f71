// The kinds of line. Where two cover a pixel alike, the higher number shows.

// Every edge of every triangle, in the wire styles.
const PEN_MESH = 0u;
// Between the dashes of a hidden line. It has no colour.
const PEN_GAP = 1u;
const PEN_HIDDEN = 2u;
const PEN_MATERIAL = 3u;
const PEN_CREASE = 4u;
const PEN_BORDER = 5u;
const PEN_SILHOUETTE = 6u;
const PEN_CUT = 7u;
const PEN_COUNT = 8u;

struct Pens {
  colors: array<vec4f, PEN_COUNT>,
  // In pixels, four to an element. 0 for a pen that is not used.
  widths: array<vec4f, 2>,
  dashPixels: f32,
  dashPeriodPixels: f32,
  creaseCosine: f32,
}

var<uniform> pens: Pens;

fn penWidth(pen: u32) -> f32 {
  return pens.widths[pen / 4][pen % 4];
}
