// The transforms.json of NeRF, Instant NGP and nerfstudio. Its matrices take a camera that looks down -z, with y up, to
// the world, and the first pixel's centre is at 0.5.

import { mat4d } from 'wgpu-matrix';
import { badArgument, finite, positive, stringFrom } from '../../arguments.ts';
import type { BuiltCamera } from '../camera.ts';
import { inverse, row } from '../matrix.ts';
import { isPinhole, matrixFromPose, openCvFromCamera, poseOf, turnedOver } from '../opencv.ts';
import {
  checkedCamera,
  type FileCamera,
  fieldsIn,
  lackedLens,
  listIn,
  numbersIn,
  type PictureSize,
  reading,
  type SizeOfImage,
} from './file-camera.ts';

const MODELS: unknown[] = ['OPENCV', 'FULL_OPENCV', 'PINHOLE', 'SIMPLE_PINHOLE', 'SIMPLE_RADIAL', 'RADIAL'];
/** Ours, for a camera that has a `projection` and no intrinsics. */
const MATRIX_MODEL = 'PROJECTION_MATRIX';
const TERMS = ['k1', 'k2', 'p1', 'p2', 'k3', 'k4', 'k5', 'k6'];
/** Instant NGP's other lenses. */
const LENS_SWITCHES = [
  'is_fisheye',
  'latlong',
  'equirectangular',
  'orthographic',
  'ftheta_p0',
  'rolling_shutter',
];

type Fields = Record<string, unknown>;

function distortionIn(fields: Fields, model: unknown): number[] {
  const [k1, k2, k3, k4, p1, p2] = fields.distortion_params
    ? numbersIn(fields.distortion_params, 6, 'distortion_params')
    : [];
  const given: Fields = { k1, k2, k3, k4, p1, p2, ...fields };
  // In nerfstudio it is a fourth radial term, and in OpenCV a divisor.
  if (given.k4 && model !== 'FULL_OPENCV') throw lackedLens(`${model} with k4`);
  return TERMS.map((name) => finite(given[name] ?? 0, name));
}

function cameraOf(fields: Fields, sizeOf: SizeOfImage): FileCamera {
  const { camera_model: model = 'OPENCV', transform_matrix: matrix } = fields;
  const other = LENS_SWITCHES.find((name) => [fields[name]].flat().some(Boolean));
  if (other || !(MODELS.includes(model) || model === MATRIX_MODEL)) throw lackedLens(other ?? model);
  const optional = (name: string): number | undefined =>
    fields[name] === undefined ? undefined : finite(fields[name], name);
  const image = stringFrom(fields.file_path, 'file_path');
  const { width, height } =
    fields.w === undefined ? sizeOf(image) : { width: finite(fields.w, 'w'), height: finite(fields.h, 'h') };

  const focalLength = (axis: string, side: number): number | undefined => {
    const angle = optional(`camera_angle_${axis}`);
    return optional(`fl_${axis}`) ?? (angle && side / 2 / Math.tan(angle / 2));
  };
  const fx = model === MATRIX_MODEL ? 1 : (focalLength('x', width) ?? focalLength('y', height));
  if (fx === undefined) throw badArgument('it has neither fl_x nor camera_angle_x');

  const placing = matrixFromPose(
    numbersIn(matrix, listIn(matrix, 'transform_matrix').flat().length === 12 ? 12 : 16, 'transform_matrix'),
  );
  // Blender leaves its camera's scale in the matrix, where it means nothing.
  const scales = mat4d.getScaling(placing);
  if (scales.some((scale) => Math.abs(scale - 1) > 1e-3))
    mat4d.scale(
      placing,
      scales.map((scale) => 1 / scale),
      placing,
    );
  return checkedCamera({
    image,
    width,
    height,
    intrinsics: [
      fx,
      focalLength('y', height) ?? fx,
      (optional('cx') ?? width / 2) - 0.5,
      (optional('cy') ?? height / 2) - 0.5,
    ],
    skew: optional('skew'),
    distortion: distortionIn(fields, model),
    pose: poseOf(turnedOver(inverse(placing, 'transform_matrix'))),
    near: optional('clip_near'),
    far: optional('clip_far'),
    projection: model === MATRIX_MODEL ? numbersIn(fields.projection, 16, 'projection') : undefined,
    placements:
      fields.placements === undefined
        ? undefined
        : listIn(fields.placements, 'placements').map((placement) => {
            const { model, transform } = fieldsIn(placement, 'a placement');
            return { model: positive(model, 'model'), transform: numbersIn(transform, 16, 'transform') };
          }),
  });
}

/** A frame's own fields take the place of the file's. */
export function readNerf(text: string, name: string, sizeOf: SizeOfImage): FileCamera[] {
  return reading(name, () => {
    const { frames, ...shared } = fieldsIn(JSON.parse(text), 'it');
    return listIn(frames, 'its "frames"').map((frame, i) =>
      reading(`frame ${i}`, () => cameraOf({ ...shared, ...fieldsIn(frame, 'it') }, sizeOf)),
    );
  });
}

/** A picture as it was drawn, with a right-handed camera whose depth runs from 0 to 1. */
export interface DrawnCamera extends Pick<FileCamera, 'image' | 'distortion' | 'placements'> {
  camera: BuiltCamera;
  size: PictureSize;
}

function lensFields({ camera, size, distortion }: DrawnCamera): Fields {
  const [{ projection }, { width: w, height: h }] = [camera, size];
  if (!isPinhole(projection)) return { camera_model: MATRIX_MODEL, w, h, projection: [...projection] };
  const { intrinsics, skew } = openCvFromCamera(camera, size);
  const [fx, fy, cx, cy] = intrinsics;
  const isRational = distortion?.slice(5).some(Boolean);
  return {
    camera_model: isRational ? 'FULL_OPENCV' : 'OPENCV',
    w,
    h,
    fl_x: fx,
    fl_y: fy,
    cx: cx + 0.5,
    cy: cy + 0.5,
    camera_angle_x: 2 * Math.atan(w / 2 / fx),
    ...(skew && { skew }),
    ...Object.fromEntries(TERMS.slice(0, isRational ? 8 : 5).map((name, i) => [name, distortion?.[i] ?? 0])),
  };
}

/** What all frames have in common stands once, where readers that know only one lens look for it. */
export function writeNerf(cameras: DrawnCamera[]): string {
  const lenses = cameras.map(lensFields);
  const shared = Object.entries(lenses[0]).filter(([name, value]) =>
    lenses.every((lens) => lens[name] === value),
  );
  const frames = cameras.map(({ image, camera: { view, projection }, placements }, i) => {
    const placing = inverse(view, 'the view');
    const [near, far] = [projection[10], projection[10] + 1].map((divisor) => projection[14] / divisor);
    for (const [name] of shared) delete lenses[i][name];
    return JSON.stringify({
      file_path: image,
      transform_matrix: [...[0, 1, 2].map((k) => row(placing, k)), [0, 0, 0, 1]],
      ...lenses[i],
      ...(isPinhole(projection) && { clip_near: near, clip_far: Number.isFinite(far) ? far : undefined }),
      placements,
    });
  });
  const lines = shared.map(([name, value]) => `  "${name}": ${JSON.stringify(value)},\n`);
  return `{\n${lines.join('')}  "frames": [\n    ${frames.join(',\n    ')}\n  ]\n}\n`;
}
