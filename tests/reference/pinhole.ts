// OpenCV's camera by its documented formulas, and boxes as its rays meet them.

/** From normalised coordinates to distorted ones. */
export function distort([x, y], [k1 = 0, k2 = 0, p1 = 0, p2 = 0, k3 = 0, k4 = 0, k5 = 0, k6 = 0] = []) {
  const r2 = x * x + y * y;
  const radial = (1 + k1 * r2 + k2 * r2 ** 2 + k3 * r2 ** 3) / (1 + k4 * r2 + k5 * r2 ** 2 + k6 * r2 ** 3);
  return [
    x * radial + 2 * p1 * x * y + p2 * (r2 + 2 * x * x),
    y * radial + p1 * (r2 + 2 * y * y) + 2 * p2 * x * y,
  ];
}

export function pixelOf(point, { intrinsics: [fx, fy, cx, cy], skew = 0, pose, distortion }) {
  const [x, y, z] = [0, 4, 8].map((at) =>
    point.reduce((sum, value, k) => sum + value * pose[at + k], pose[at + 3]),
  );
  const [u, v] = distort([x / z, y / z], distortion);
  return [fx * u + skew * v + cx, fy * v + cy];
}

/** A step of 1 along its direction is one of 1 in depth. */
function rayOf([column, row], { intrinsics: [fx, fy, cx, cy], skew = 0, pose, distortion }) {
  const v = (row - cy) / fy;
  const wanted = [(column - cx - skew * v) / fx, v];
  let slope = wanted;
  for (let step = 0; distortion && step < 60; step++) {
    const reached = distort(slope, distortion);
    slope = slope.map((value, i) => value + 0.8 * (wanted[i] - reached[i]));
  }
  const toWorld = (vector) =>
    [0, 1, 2].map((k) => vector.reduce((sum, value, i) => sum + value * pose[4 * i + k], 0));
  return { origin: toWorld([-pose[3], -pose[7], -pose[11]]), direction: toWorld([...slope, 1]) };
}

/** The nearest of boxes along the axes, each a `min` and a `max`. */
export function hitAt(pixel, camera, boxes) {
  const { origin, direction } = rayOf(pixel, camera);
  const hits = boxes.flatMap(({ min, max }, object) => {
    const spans = direction.map((step, k) =>
      [min[k], max[k]].map((side) => (side - origin[k]) / step).sort((a, b) => a - b),
    );
    const depth = Math.max(...spans.map(([enters]) => enters));
    if (depth < 0 || depth > Math.min(...spans.map(([, leaves]) => leaves))) return [];
    const normal = spans.map(([enters], k) => (enters === depth ? -Math.sign(direction[k]) : 0));
    return { object, depth, normal, position: origin.map((value, k) => value + depth * direction[k]) };
  });
  return hits.sort((a, b) => a.depth - b.depth)[0];
}

/** Turned about y and then about x, at this distance from the origin. */
export function poseAround(yaw, pitch, distance) {
  const [a, b, c, d] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
  return [a, 0, b, 0.1, d * b, c, -d * a, -0.2, -c * b, d, c * a, distance];
}

export const BOXES = [
  { min: [-1.5, -1, 0], max: [1.2, 1, 1] },
  { min: [0.4, -0.5, -1.2], max: [1.8, 0.3, -0.4] },
];

export function meshOfBox({ min, max }) {
  const positions = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((i) =>
    [0, 1, 2].map((k) => ((i >> k) & 1 ? max : min)[k]),
  );
  const quads = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [2, 6, 7, 3],
    [0, 4, 6, 2],
    [1, 3, 7, 5],
  ];
  return { positions, indices: quads.flatMap(([a, b, c, d]) => [a, b, c, a, c, d]) };
}

/**
 * What is wrong in the maps of a picture of `BOXES`. A pixel counts if all rays within `slack` pixels of its centre meet
 * one face, or none.
 */
export function faultsIn({ depth, normals, positions, mask }, camera, slack, boxes = BOXES) {
  const faults = [];
  let covered = 0;
  for (let pixel = 0; pixel < camera.width * camera.height; pixel++) {
    const [x, y] = [pixel % camera.width, Math.floor(pixel / camera.width)];
    const [hit, ...round] = [
      [0, 0],
      [-1, -1],
      [1, -1],
      [-1, 1],
      [1, 1],
    ].map(([dx, dy]) => hitAt([x + slack * dx, y + slack * dy], camera, boxes));
    if (round.some((other) => `${other?.object} ${other?.normal}` !== `${hit?.object} ${hit?.normal}`))
      continue;
    if (hit) covered++;
    const differs = (values, stride, expected, tolerance) =>
      values &&
      expected.some(
        (value, k) =>
          !Object.is(values[stride * pixel + k], value) &&
          !(Math.abs(values[stride * pixel + k] - value) <= tolerance),
      );
    // What a hundredth of a pixel changes, and a step of a 16-bit PNG.
    const changes = round.map((other) =>
      hit ? Math.hypot(...other.position.map((value, k) => value - hit.position[k])) : 0,
    );
    const tolerance = (Math.max(...changes) * 0.01) / slack + 1e-4;
    const wrong = {
      depth: differs(depth, 1, [hit?.depth ?? Infinity], tolerance),
      normals: differs(normals, 3, hit?.normal ?? [0, 0, 0], 1e-5),
      positions: differs(positions, 3, hit?.position ?? Array(3).fill(Number.NaN), tolerance),
      mask: differs(mask, 1, [(hit?.object ?? -1) + 1], 0),
    };
    for (const name in wrong) if (wrong[name]) faults.push(`${name} at ${x}, ${y}`);
  }
  return covered > 0.1 * camera.width * camera.height ? faults.slice(0, 5) : ['the boxes are hardly in view'];
}
