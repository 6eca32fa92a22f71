// A COLMAP model's cameras and images, as text or binary. It has OpenCV's axes, but the first pixel's centre at 0.5.

import { mat4d, quatd } from 'wgpu-matrix';
import { badArgument, describe } from '../../arguments.ts';
import { poseOf } from '../opencv.ts';
import { checkedCamera, type FileCamera, lackedLens, reading } from './file-camera.ts';

/** In the order of their ids, each with the number of its parameters. */
const MODELS = Object.entries({
  SIMPLE_PINHOLE: 3,
  PINHOLE: 4,
  SIMPLE_RADIAL: 4,
  RADIAL: 5,
  OPENCV: 8,
  OPENCV_FISHEYE: 8,
  FULL_OPENCV: 12,
  FOV: 5,
  SIMPLE_RADIAL_FISHEYE: 4,
  RADIAL_FISHEYE: 5,
  THIN_PRISM_FISHEYE: 12,
  RAD_TAN_THIN_PRISM_FISHEYE: 16,
});
const WITH_ONE_FOCAL_LENGTH = ['SIMPLE_PINHOLE', 'SIMPLE_RADIAL', 'RADIAL'];
const SUPPORTED = [...WITH_ONE_FOCAL_LENGTH, 'PINHOLE', 'OPENCV', 'FULL_OPENCV'];
const POINT_BYTES = 24;

interface Lens {
  id: number;
  model: string;
  width: number;
  height: number;
  parameters: number[];
}

interface Image {
  id: number;
  /** A quaternion w, x, y, z, and a translation. */
  pose: number[];
  lens: number;
  name: string;
}

class Cursor {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  take(length: number): DataView {
    if (!(length >= 0 && length <= this.#bytes.length - this.#at)) throw badArgument('it is cut short');
    this.#at += length;
    return new DataView(this.#bytes.buffer, this.#bytes.byteOffset + this.#at - length, length);
  }

  word(): number {
    return this.take(4).getUint32(0, true);
  }

  count(): number {
    return this.word() + 2 ** 32 * this.word();
  }

  floats(count: number): number[] {
    return Array.from({ length: count }, () => this.take(8).getFloat64(0, true));
  }

  text(): string {
    return new TextDecoder()
      .decode(this.take(this.#bytes.indexOf(0, this.#at) + 1 - this.#at || -1))
      .slice(0, -1);
  }

  records<Item>(read: () => Item): Item[] {
    const items: Item[] = [];
    for (let left = this.count(); left > 0; left--) items.push(read());
    return items;
  }
}

function binaryLenses(file: Cursor): Lens[] {
  return file.records(() => {
    const [id, number, width, height] = [file.word(), file.word(), file.count(), file.count()];
    if (!MODELS[number]) throw lackedLens(number);
    const [model, count] = MODELS[number];
    return { id, model, width, height, parameters: file.floats(count) };
  });
}

function binaryImages(file: Cursor): Image[] {
  return file.records(() => {
    const image = { id: file.word(), pose: file.floats(7), lens: file.word(), name: file.text() };
    file.take(POINT_BYTES * file.count());
    return image;
  });
}

/** The words of each record's line. With `hasPoints`, the next line belongs to it, even if that is empty. */
function* recordsIn(bytes: Uint8Array, leastWords: number, hasPoints: boolean): Iterable<string[]> {
  const decoder = new TextDecoder();
  for (let at = 0, number = 1, isPoints = false; at < bytes.length; number++) {
    const end = bytes.indexOf(10, at) + 1 || bytes.length;
    const line: string = isPoints ? '' : decoder.decode(bytes.subarray(at, end)).trim();
    const isRecord: boolean = line !== '' && !line.startsWith('#');
    [at, isPoints] = [end, hasPoints && isRecord];
    const words = line.split(/[ \t]+/);
    if (isRecord && words.length < leastWords) throw badArgument(`line ${number} has too few values`);
    if (isRecord) yield words;
  }
}

function textLenses(bytes: Uint8Array): Lens[] {
  return Array.from(recordsIn(bytes, 4, false), (words) => {
    const [id, , width, height, ...parameters] = words.map(Number);
    return { id, model: words[1], width, height, parameters };
  });
}

function textImages(bytes: Uint8Array): Image[] {
  return Array.from(recordsIn(bytes, 10, true), (words) => ({
    id: Number(words[0]),
    pose: words.slice(1, 8).map(Number),
    lens: Number(words[8]),
    name: words.slice(9).join(' '),
  }));
}

function cameraOf({ id, name, pose }: Image, { model, width, height, parameters }: Lens): FileCamera {
  if (!SUPPORTED.includes(model)) throw lackedLens(model);
  const count = new Map(MODELS).get(model);
  if (parameters.length !== count)
    throw badArgument(`a ${model} camera has ${count} parameters, not ${parameters.length}`);
  const [fx, fy, cx, cy, ...terms] = WITH_ONE_FOCAL_LENGTH.includes(model)
    ? [parameters[0], ...parameters]
    : parameters;
  const [w, x, y, z, ...translation] = pose;
  const turn = mat4d.fromQuat(quatd.divScalar([x, y, z, w], Math.hypot(w, x, y, z)));
  return checkedCamera({
    image: name,
    number: Number.isInteger(id) ? id : undefined,
    width,
    height,
    intrinsics: [fx, fy, cx - 0.5, cy - 0.5],
    distortion: [...terms, 0, 0, 0, 0, 0, 0, 0, 0].slice(0, 8),
    pose: poseOf(mat4d.setTranslation(turn, translation)),
  });
}

/** In the order of the images' ids. `names` are those of the two files. */
export function readColmap([cameras, images]: Uint8Array[], names: string[]): FileCamera[] {
  const isBinary = names[0].endsWith('.bin');
  const lenses = reading(names[0], () =>
    isBinary ? binaryLenses(new Cursor(cameras)) : textLenses(cameras),
  );
  const byId = new Map(lenses.map((lens) => [lens.id, lens]));
  return reading(names[1], () => (isBinary ? binaryImages(new Cursor(images)) : textImages(images)))
    .sort((a, b) => a.id - b.id)
    .map((image) =>
      reading(`${names[1]}: image ${describe(image.name)}`, () => {
        const lens = byId.get(image.lens);
        if (!lens) throw badArgument(`${names[0]} has no camera ${image.lens}`);
        return cameraOf(image, lens);
      }),
    );
}
