// What lines leave in a pixel: one word, ordered so that an atomic maximum keeps the line that shows
// most. The result does not depend on the order of drawing.

struct Ink {
  opacity: f32,
  fog: f32,
}

const INK_LEVELS = 1023.0;

fn packInk(ink: Ink) -> u32 {
  let levels = vec3u(vec3f(ink.opacity * (1 - ink.fog), ink.opacity, ink.fog) * INK_LEVELS + 0.5);
  return (levels.x * 1024 + levels.y) * 1024 + levels.z;
}

fn unpackInk(word: u32) -> Ink {
  return Ink(f32((word >> 10) & 1023) / INK_LEVELS, f32(word & 1023) / INK_LEVELS);
}
