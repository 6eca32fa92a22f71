import { createMesh, Scene } from 'zmin';
import { drawSvg } from 'zmin/drawing';
import { lookAt, orthographic, translation } from '../reference/matrices.ts';
import { box, planeGrid, separateTriangles } from '../reference/shapes.ts';
import { vectorAt } from '../reference/vectors.ts';

export const SIDE_PIXELS = 800;
export const PIXELS_PER_UNIT = 100;

/** Objects are positions and indices, with any of the options of `Scene.add`, and more of a mesh's `source`. */
export async function sceneOf(objects) {
  const scene = new Scene();
  for (const { positions, indices, source, ...options } of objects) {
    scene.add(await createMesh({ positions, indices, ...source }, { levelsOfDetail: false }), options);
  }
  return scene;
}

export function boxAt(centre, size = [1, 1, 1]) {
  return { ...box(size), transform: translation(centre) };
}

/** A box of side 2 whose faces are each meshed their own way, and stand off by `gap`. */
export function crackedBox(gap = 1e-4) {
  const faces = [0, 1, 2, 3, 4, 5].flatMap((face) => {
    const { positions, indices } = planeGrid({ columns: face + 1, rows: 7 - face });
    const side = face < 3 ? 1 : -1;
    return [...indices].map((vertex) => {
      const [x, y] = vectorAt(positions, vertex);
      const corner = [side * x, y, side * (1 + gap)];
      return corner.map((_, axis) => corner[(axis + face) % 3]);
    });
  });
  return separateTriangles(faces);
}

export function cameraFrom(eye, up = [0, 1, 0]) {
  const half = SIDE_PIXELS / PIXELS_PER_UNIT / 2;
  const volume = { left: -half, right: half, bottom: -half, top: half, near: -50, far: 50 };
  return { view: lookAt(eye, [0, 0, 0], up), projection: orthographic(volume) };
}

export const FRONT = cameraFrom([0, 0, 1]);
export const ISO = cameraFrom([1, 1, 1]);

export async function drawn(objects, camera, options = {}) {
  return drawSvg(await sceneOf(objects), { width: SIDE_PIXELS, height: SIDE_PIXELS, camera, ...options });
}

/** The markup of the first group whose opening tag has this attribute, or nothing. */
export function groupWith(svg, attribute) {
  const start = svg.indexOf(`<g ${attribute}`);
  let depth = 0;
  for (const { 0: tag, index } of start < 0 ? [] : svg.slice(start).matchAll(/<g[ >]|<\/g>/g)) {
    depth += tag === '</g>' ? -1 : 1;
    if (depth === 0) return svg.slice(start, start + index);
  }
  return '';
}

export function groupOf(svg, ...classes) {
  return classes.reduce((markup, name) => groupWith(markup, `class="${name}"`), svg);
}

/** Each subpath as a list of points. */
export function polylinesIn(markup) {
  return [...markup.matchAll(/ d="([^"]*)"/g)]
    .flatMap(([, data]) => data.split('M').slice(1))
    .map((data) =>
      data
        .replace('Z', '')
        .split('L')
        .map((point) => point.split(' ').map(Number)),
    );
}

export function segmentsIn(markup) {
  return polylinesIn(markup).flatMap((line) => line.slice(1).map((point, i) => [line[i], point]));
}

export function pixelsIn(markup) {
  return segmentsIn(markup).reduce((sum, [a, b]) => sum + Math.hypot(b[0] - a[0], b[1] - a[1]), 0);
}

/** In the scene's units, for the cameras here. */
export function lengthOf(svg, ...classes) {
  return pixelsIn(groupOf(svg, ...classes)) / PIXELS_PER_UNIT;
}

/** Least x and y, then greatest. */
export function boxOf(markup) {
  const points = polylinesIn(markup).flat();
  return [Math.min, Math.max].flatMap((pick) =>
    [0, 1].map((axis) => pick(...points.map((point) => point[axis]))),
  );
}
