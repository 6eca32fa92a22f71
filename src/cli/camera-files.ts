// Finds out what `--cameras` names, and reads it.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { imageDimensionsFromData } from 'image-dimensions';
import { badArgument, describe } from '../arguments.ts';
import { ZminError } from '../errors.ts';
import type { Size } from '../gpu/image.ts';
import { readBop } from '../viewing/camera-files/bop.ts';
import { readColmap } from '../viewing/camera-files/colmap.ts';
import type { FileCamera, SizeOfImage } from '../viewing/camera-files/file-camera.ts';
import { readNerf } from '../viewing/camera-files/nerf.ts';
import { attempt } from './files.ts';

const COLMAP_FOLDERS = ['.', 'sparse/0', 'sparse', '0'];
const COLMAP_PAIRS = ['bin', 'txt'].map((extension) => [`cameras.${extension}`, `images.${extension}`]);
const BOP_PAIR = ['scene_camera.json', 'scene_gt.json'];
const BOP_FOLDERS = ['rgb', 'depth', 'gray'];
const IMAGE_EXTENSIONS = ['', '.png', '.jpg'];

export interface CameraFiles {
  cameras: FileCamera[];
  /** What was read. */
  paths: string[];
}

function bytesOf(path: string): Buffer {
  return attempt('read', path, () => readFileSync(path));
}

function textOf(path: string): string {
  return new TextDecoder().decode(bytesOf(path));
}

/** That of the picture itself, or else the one that was given. */
function sizeIn(folders: string[], given: Size | undefined): SizeOfImage {
  return (image) => {
    const path = folders
      .flatMap((folder) =>
        IMAGE_EXTENSIONS.map((extension) => resolve(folder, image.replaceAll('\\', '/') + extension)),
      )
      .find((each) => existsSync(each) && statSync(each).isFile());
    const { width, height } = (path && imageDimensionsFromData(new Uint8Array(bytesOf(path)))) || given || {};
    if (width && height) return { width, height };
    throw badArgument(
      `it states no size, and there is no picture ${describe(image)} to take that from: give --size`,
    );
  };
}

/** A BOP data set has a camera.json two folders above its scenes. */
function dataSetSize(scene: string): Size | undefined {
  try {
    const { width, height } = JSON.parse(textOf(join(scene, '../../camera.json')));
    return width && height ? { width, height } : undefined;
  } catch {
    return undefined;
  }
}

function find(path: string, size: Size | undefined): CameraFiles | undefined {
  const isFolder = attempt('read', path, () => statSync(path)).isDirectory();
  const folder = isFolder ? path : dirname(path);
  const pairIn = (place: string, pair: string[]): string[] | undefined =>
    (isFolder ? existsSync(join(place, pair[0])) : pair.includes(basename(path)))
      ? pair.map((name) => join(place, name))
      : undefined;

  const bop = pairIn(folder, BOP_PAIR);
  if (bop) {
    const sizeOf = sizeIn(
      BOP_FOLDERS.map((name) => join(folder, name)),
      size ?? dataSetSize(folder),
    );
    return { cameras: readBop(bop.map(textOf), bop, sizeOf), paths: bop };
  }
  for (const place of COLMAP_FOLDERS) {
    const [colmap] = COLMAP_PAIRS.map((pair) => pairIn(join(folder, place), pair)).filter(Boolean);
    if (colmap) return { cameras: readColmap(colmap.map(bytesOf), colmap), paths: colmap };
  }
  const nerf = isFolder ? join(path, 'transforms.json') : path;
  return existsSync(nerf)
    ? { cameras: readNerf(textOf(nerf), nerf, sizeIn([folder], size)), paths: [nerf] }
    : undefined;
}

/** `size` is for cameras that have none. */
export function readCameraFiles(path: string, size: Size | undefined): CameraFiles {
  const found = find(path, size);
  if (found?.cameras.length) return found;
  const lack = found ? 'no camera' : 'no COLMAP model, transforms.json or scene_camera.json';
  throw new ZminError('file', `${path} has ${lack}`);
}
