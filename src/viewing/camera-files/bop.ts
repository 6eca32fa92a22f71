// A scene of the BOP benchmark: OpenCV cameras, and for each picture where its objects are before the camera.

import { mat4d } from 'wgpu-matrix';
import { badArgument, finite, positive } from '../../arguments.ts';
import { inverse } from '../matrix.ts';
import { matrixFromPose, poseOf } from '../opencv.ts';
import {
  checkedCamera,
  type FileCamera,
  fieldsIn,
  lackedLens,
  listIn,
  numbersIn,
  reading,
  type SizeOfImage,
} from './file-camera.ts';

const NAME_DIGITS = 6;

function transformIn(fields: Record<string, unknown>, suffix: string): Float64Array {
  const [turn, shift] = [
    numbersIn(fields[`cam_R_${suffix}`], 9, `cam_R_${suffix}`),
    numbersIn(fields[`cam_t_${suffix}`], 3, `cam_t_${suffix}`),
  ];
  return matrixFromPose(shift.flatMap((value, i) => [...turn.slice(3 * i, 3 * i + 3), value]));
}

function cameraOf(number: number, fields: Record<string, unknown>, sizeOf: SizeOfImage): FileCamera {
  if (fields.cam_model) throw lackedLens(Object(fields.cam_model).projection_model_type ?? 'cam_model');
  const [fx, skew, cx, , fy, cy] = numbersIn(fields.cam_K, 9, 'cam_K');
  const image = String(number).padStart(NAME_DIGITS, '0');
  return checkedCamera({
    image,
    number,
    ...(fields.width === undefined
      ? sizeOf(image)
      : { width: finite(fields.width, 'width'), height: finite(fields.height, 'height') }),
    intrinsics: [fx, fy, cx, cy],
    skew,
    // Without a world, the camera's own coordinates are that.
    pose: poseOf(fields.cam_R_w2c ? transformIn(fields, 'w2c') : mat4d.identity()),
  });
}

/** From scene_camera.json and scene_gt.json, in the order of the pictures' numbers. */
export function readBop(texts: string[], names: string[], sizeOf: SizeOfImage): FileCamera[] {
  const [cameras, objects] = texts.map((text, i) =>
    reading(names[i], () => fieldsIn(JSON.parse(text), 'it')),
  );
  return Object.keys(cameras)
    .sort((a, b) => Number(a) - Number(b))
    .map((key) => {
      const camera = reading(`${names[0]}: picture ${key}`, () => {
        if (!/^\d{1,15}$/.test(key)) throw badArgument('its key must be a number');
        return cameraOf(Number(key), fieldsIn(cameras[key], 'it'), sizeOf);
      });
      const worldFromCamera = inverse(matrixFromPose(camera.pose as number[]), 'its pose');
      const placements = reading(`${names[1]}: picture ${key}`, () =>
        listIn(objects[key], 'its objects').map((object) => {
          const fields = fieldsIn(object, 'an object');
          return {
            model: positive(fields.obj_id, 'obj_id'),
            transform: [...mat4d.multiply(worldFromCamera, transformIn(fields, 'm2c'))],
          };
        }),
      );
      return { ...camera, placements };
    });
}
