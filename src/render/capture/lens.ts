// A picture through a lens that distorts. Straight edges would bend in it, so a finer pinhole picture is drawn, and each
// pixel takes the sample nearest to its ray. Nothing is blended but colour that is anti-aliased anyway.

import { badArgument } from '../../arguments.ts';
import type { Size } from '../../gpu/image.ts';
import { canonicalCamera } from '../../viewing/canonical-camera.ts';
import { type LensRays, lensRays } from '../../viewing/distortion.ts';
import { inverse, row, times } from '../../viewing/matrix.ts';
import { cameraFromOpenCv, type OpenCvCamera, openCvFromCamera, turnedOver } from '../../viewing/opencv.ts';
import type { Rectangle } from '../../viewing/viewport.ts';
import { MAX_PICTURE_SIDE } from '../limits.ts';
import { isStudio } from '../options/studio-options.ts';
import { type PictureOptions, RENDER_DEFAULTS, type View } from '../options/view-options.ts';
import { blankRegion, MAP_LAYOUTS, type MapName, type PictureRegion } from './region.ts';
import { APRON_PIXELS } from './tiles.ts';

/** Of the picture's pixels, at least. A pixel's sample is then within 0.36 of them from its centre. */
const SAMPLES_PER_PIXEL = 2;
/** In widths of a sample: how far in depth a plane is followed, unless the samples round the ray lie on it too. */
const MAX_STEP_SAMPLES = 2;
const MAX_WIDTH_PIXELS = 32;

/** Most runs have one lens for all their pictures. */
let lastLens: { key: string; rays: LensRays; extent: number[] } | undefined;

/** The least and the greatest slope across, and then down. */
function extentOf({ slopes }: LensRays, pictureWidth: number, { x, y, width, height }: Rectangle): number[] {
  let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
  for (let line = y; line < y + height; line++) {
    for (let at = 2 * (line * pictureWidth + x), end = at + 2 * width; at < end; at += 2) {
      if (slopes[at] < left) left = slopes[at];
      if (slopes[at] > right) right = slopes[at];
      if (slopes[at + 1] < top) top = slopes[at + 1];
      if (slopes[at + 1] > bottom) bottom = slopes[at + 1];
    }
  }
  return left > right ? [0, 0, 0, 0] : [left, right, top, bottom];
}

export class Lens {
  /** What to draw. */
  readonly options: View & PictureOptions;
  readonly pinhole: OpenCvCamera & { intrinsics: number[] };
  readonly #rays: LensRays;
  readonly #width: number;
  readonly #isSmooth: boolean;
  /** From OpenCV's axes. */
  readonly #worldFromCamera: Float64Array;

  constructor(options: View & PictureOptions, size: Size, terms: number[]) {
    const given = openCvFromCamera(options.camera, size);
    const key = JSON.stringify([size, given.intrinsics, given.skew, terms]);
    if (lastLens?.key !== key) {
      const rays = lensRays(given, terms);
      lastLens = { key, rays, extent: extentOf(rays, size.width, { x: 0, y: 0, ...size }) };
    }
    const [left, right, top, bottom] = lastLens.extent;
    const scale = SAMPLES_PER_PIXEL * lastLens.rays.magnification;
    const [fx, fy] = given.intrinsics.map((length) => scale * length);
    const [cx, cy] = [1 - Math.floor(fx * left), 1 - Math.floor(fy * top)];
    const [width, height] = [Math.ceil(fx * right) + cx + 2, Math.ceil(fy * bottom) + cy + 2];
    if (Math.max(width, height) > MAX_PICTURE_SIDE)
      throw badArgument(
        `this lens needs a picture of ${width}x${height} samples, and a side may be at most ${MAX_PICTURE_SIDE}`,
      );
    this.pinhole = { width, height, intrinsics: [fx, fy, cx, cy] };

    const { view, projection: own, frontFace } = canonicalCamera(options.camera);
    const { projection } = cameraFromOpenCv({ ...this.pinhole, near: 1 });
    for (const at of [2, 6, 10, 14]) projection[at] = own[at] / -own[11];
    const widened = (name: 'lineWidthPixels' | 'pointSizePixels'): number =>
      Math.min(scale * (options[name] ?? RENDER_DEFAULTS[name]), MAX_WIDTH_PIXELS);
    this.options = {
      ...options,
      camera: { view, projection, frontFace },
      samples: 1,
      lodError: options.lodError && scale * options.lodError,
      lineWidthPixels: widened('lineWidthPixels'),
      pointSizePixels: widened('pointSizePixels'),
    };
    this.#rays = lastLens.rays;
    this.#width = size.width;
    this.#isSmooth = options.samples === 4 || isStudio(options);
    this.#worldFromCamera = inverse(turnedOver(view), 'camera.view');
  }

  /** The part of the pinhole's picture that an area needs. */
  sourceOf(area: Rectangle): Rectangle {
    const { width, height, intrinsics } = this.pinhole;
    const [fx, fy, cx, cy] = intrinsics;
    const [left, right, top, bottom] = extentOf(this.#rays, this.#width, area);
    const [x, y] = [fx * left + cx, fy * top + cy].map((edge) =>
      Math.max(Math.floor(edge) - APRON_PIXELS, 0),
    );
    const end = (edge: number, side: number): number => Math.min(Math.ceil(edge) + 1 + APRON_PIXELS, side);
    return { x, y, width: end(fx * right + cx, width) - x, height: end(fy * bottom + cy, height) - y };
  }

  /** The maps of the source that these need. */
  static needsOf(names: MapName[]): MapName[] {
    const isMeasured = names.includes('depth') || names.includes('positions');
    return [
      ...new Set([
        ...names.filter((name) => name !== 'positions'),
        ...(isMeasured ? (['depth', 'normals'] as const) : []),
      ]),
    ];
  }

  /** Depths and positions are where the pixel's own ray meets the plane of its sample's triangle. */
  resample(source: PictureRegion, area: Rectangle, names: MapName[]): PictureRegion {
    const region = blankRegion(area, names);
    const [fx, fy, cx, cy] = this.pinhole.intrinsics;
    const [{ slopes }, placing] = [this.#rays, this.#worldFromCamera];
    const rows = [0, 1, 2].map((axis) => row(placing, axis));
    const copied = names.filter((name) => name !== 'depth' && name !== 'positions');
    const { depth, normals, pixels } = source;

    for (let to = 0; to < area.width * area.height; to++) {
      const ray = 2 * ((area.y + Math.floor(to / area.width)) * this.#width + area.x + (to % area.width));
      const [x, y] = [slopes[ray], slopes[ray + 1]];
      if (Number.isNaN(x)) continue;
      const [u, v] = [fx * x + cx, fy * y + cy];
      const from = (Math.round(v) - source.area.y) * source.area.width + Math.round(u) - source.area.x;
      for (const name of copied) {
        const [given, taken, { stride }] = [
          source[name] as Float32Array,
          region[name] as Float32Array,
          MAP_LAYOUTS[name],
        ];
        for (let k = 0; k < stride; k++) taken[stride * to + k] = given[stride * from + k];
      }
      if (this.#isSmooth && pixels && region.pixels) {
        const corner = (Math.floor(v) - source.area.y) * source.area.width + Math.floor(u) - source.area.x;
        averageFour(pixels, 4 * corner, 4 * source.area.width, region.pixels, 4 * to);
      }
      if (!depth || !normals || depth[from] === Infinity) continue;

      // The normal in the camera's axes.
      const along = (axis: number): number =>
        normals[3 * from] * rows[0][axis] +
        normals[3 * from + 1] * rows[1][axis] +
        normals[3 * from + 2] * rows[2][axis];
      const [nx, ny, nz] = [along(0), along(1), along(2)];
      const facing = (column: number, line: number): number =>
        (nx * (column - cx)) / fx + (ny * (line - cy)) / fy + nz;
      const offset = depth[from] * facing(Math.round(u), Math.round(v));
      const isOnPlane = (column: number, line: number): boolean => {
        const other = depth[(line - source.area.y) * source.area.width + column - source.area.x];
        return Math.abs(other * facing(column, line) - offset) < other / fx / 4;
      };
      // A plane that is seen nearly edge-on would lead far past its surface's end.
      const followed = offset / facing(u, v);
      const isSure =
        Math.abs(followed - depth[from]) < (MAX_STEP_SAMPLES * depth[from]) / fx ||
        [0, 1, 2, 3].every((k) => isOnPlane(Math.floor(u) + (k & 1), Math.floor(v) + (k >> 1)));
      const distance = isSure && followed > 0 ? followed : depth[from];
      if (region.depth) region.depth[to] = distance;
      region.positions?.set(times(placing, [x * distance, y * distance, distance]).slice(0, 3), 3 * to);
    }
    return region;
  }
}

/** Of a square of pixels with straight alpha. */
function averageFour(
  from: Uint8ClampedArray,
  corner: number,
  rowBytes: number,
  to: Uint8ClampedArray,
  at: number,
): void {
  const [a, b, c, d] = [corner, corner + 4, corner + rowBytes, corner + rowBytes + 4];
  const alpha = from[a + 3] + from[b + 3] + from[c + 3] + from[d + 3];
  for (let k = 0; k < 3; k++)
    to[at + k] =
      (from[a + k] * from[a + 3] +
        from[b + k] * from[b + 3] +
        from[c + k] * from[c + 3] +
        from[d + k] * from[d + 3]) /
      alpha;
  to[at + 3] = alpha / 4;
}
