function squaredToSegment(px: number, py: number, pz: number, ex: number, ey: number, ez: number): number {
  const along = px * ex + py * ey + pz * ez;
  const t = along <= 0 ? 0 : Math.min(1, along / (ex * ex + ey * ey + ez * ez));
  const x = px - t * ex;
  const y = py - t * ey;
  const z = pz - t * ez;
  return x * x + y * y + z * z;
}

/** A point, and the least squared distance from it so far. As arguments and results, each would be boxed. */
export class Probe {
  x = Number.NaN;
  y = Number.NaN;
  z = Number.NaN;
  bestSquared = Infinity;
}

/**
 * Lowers the probe's distance to that of the triangle whose corners start at `a`, `b` and `c` in `positions`,
 * and returns whether that was nearer. The triangle need have no area.
 */
export function tryTriangle(probe: Probe, positions: Float32Array, a: number, b: number, c: number): boolean {
  const ax = positions[a];
  const ay = positions[a + 1];
  const az = positions[a + 2];
  const ux = positions[b] - ax;
  const uy = positions[b + 1] - ay;
  const uz = positions[b + 2] - az;
  const vx = positions[c] - ax;
  const vy = positions[c + 1] - ay;
  const vz = positions[c + 2] - az;
  const px = probe.x - ax;
  const py = probe.y - ay;
  const pz = probe.z - az;

  // The foot of the point in the plane is (s u + t v) / determinant.
  const uu = ux * ux + uy * uy + uz * uz;
  const uv = ux * vx + uy * vy + uz * vz;
  const vv = vx * vx + vy * vy + vz * vz;
  const pu = px * ux + py * uy + pz * uz;
  const pv = px * vx + py * vy + pz * vz;
  const determinant = uu * vv - uv * uv;
  const s = vv * pu - uv * pv;
  const t = uu * pv - uv * pu;

  // Most triangles lie far from the foot, and one of the edges' lines shows that.
  const r = determinant - s - t;
  const reach = probe.bestSquared * determinant;
  if (reach > 0) {
    if (s < 0 && s * s > reach * vv) return false;
    if (t < 0 && t * t > reach * uu) return false;
    if (r < 0 && r * r > reach * (uu + vv - 2 * uv)) return false;
  }

  let least = Infinity;
  if (s > 0 && t > 0 && r > 0) {
    const x = px - (s * ux + t * vx) / determinant;
    const y = py - (s * uy + t * vy) / determinant;
    const z = pz - (s * uz + t * vz) / determinant;
    least = x * x + y * y + z * z;
  }
  // Otherwise the nearest point is on an edge that the foot lies beyond.
  if (t <= 0) least = squaredToSegment(px, py, pz, ux, uy, uz);
  if (s <= 0) least = Math.min(least, squaredToSegment(px, py, pz, vx, vy, vz));
  if (r <= 0) least = Math.min(least, squaredToSegment(px - ux, py - uy, pz - uz, vx - ux, vy - uy, vz - uz));
  if (!(least < probe.bestSquared)) return false;
  probe.bestSquared = least;
  return true;
}
