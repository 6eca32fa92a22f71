// What the readers of camera files share.

import { badArgument, describe, finite, finiteNumbers, positive } from '../../arguments.ts';
import { ZminError } from '../../errors.ts';
import { checkedDistortion } from '../distortion.ts';
import { type OpenCvCamera, viewFromOpenCv } from '../opencv.ts';

export interface PictureSize {
  width: number;
  height: number;
}

/** One copy of a model, in one picture. */
export interface ModelPlacement {
  /** Its number in the data set. */
  model: number;
  /** Column-major. */
  transform: number[];
}

export interface FileCamera extends OpenCvCamera {
  /** As the file has it. */
  image: string;
  /** The picture's number in the data set, if it has one. */
  number?: number;
  /** As `checkedDistortion` gives it. */
  distortion?: number[];
  near?: number;
  far?: number;
  /** In place of the intrinsics, for a camera that is no pinhole. */
  projection?: number[];
  /** Left out, each model is where its file has it. */
  placements?: ModelPlacement[];
}

/** For a file that does not state a picture's size. */
export type SizeOfImage = (image: string) => PictureSize;

const LENSES = 'pinhole cameras with radial and tangential distortion';

export function lackedLens(name: unknown): ZminError {
  return badArgument(`its lens model ${describe(name)} is not supported, only ${LENSES}`);
}

/** An error of `read` gets the place in front. */
export function reading<Result>(place: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof ZminError || cause instanceof SyntaxError)) throw cause;
    throw new ZminError('file', `${place}: ${cause.message}`, { cause });
  }
}

export function fieldsIn(value: unknown, name: string): Record<string, unknown> {
  if (typeof value === 'object' && value && !Array.isArray(value)) return value as Record<string, unknown>;
  throw badArgument(`${name} must be an object`);
}

export function listIn(value: unknown, name: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw badArgument(`${name} must be a list`);
}

/** A matrix may be one list, or a list of rows. */
export function numbersIn(value: unknown, count: number, name: string): number[] {
  return finiteNumbers(listIn(value, name).flat() as number[], count, name);
}

export function checkedCamera(camera: FileCamera): FileCamera {
  for (const side of ['width', 'height'] as const)
    if (!Number.isInteger(positive(camera[side], `its ${side}`)))
      throw badArgument(`its ${side} must be a whole number, not ${camera[side]}`);
  for (const [i, name] of ['fx', 'fy', 'cx', 'cy'].entries())
    (i < 2 ? positive : finite)(camera.intrinsics[i], name);
  viewFromOpenCv(camera.pose, 'its pose');
  return { ...camera, distortion: checkedDistortion(camera.distortion, 'its distortion') };
}
