// What lines leave in a pixel: one word, ordered so that an atomic maximum keeps the line that shows
// most. The result does not depend on the order of drawing.

struct Ink {
  opacity: f32,
  fog: f32,
  pen: u32,
}

const INK_RANKS = 4096u;
const INK_LEVELS = vec2f(511, 255);

// Above every hidden line.
fn visibleRank(ink: Ink) -> u32 {
  return INK_RANKS / 2 + u32(ink.opacity * (1 - ink.fog) * f32(INK_RANKS / 2 - 1));
}

// Of hidden lines that coincide one wins throughout, gaps and all. Their dashes would otherwise add up to
// a solid line.
fn hiddenRank(coverage: f32, chain: u32) -> u32 {
  return select(0, INK_RANKS / 4, coverage >= 0.5) + chain % (INK_RANKS / 4);
}

// 0 if it would not show.
fn packInk(ink: Ink, rank: u32) -> u32 {
  let levels = vec2u(vec2f(ink.opacity, ink.fog) * INK_LEVELS + 0.5);
  return select(((rank * 512 + levels.x) * 256 + levels.y) * 8 + ink.pen, 0, levels.x == 0);
}

fn unpackInk(word: u32) -> Ink {
  let shares = vec2f(vec2u((word >> 11) & 511, (word >> 3) & 255)) / INK_LEVELS;
  return Ink(shares.x, shares.y, word & 7);
}
