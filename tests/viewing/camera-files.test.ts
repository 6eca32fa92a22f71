import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  cameraFromOpenCv,
  lookAt,
  openCvFromCamera,
  orthographic,
  perspective,
  project,
  ZminError,
} from 'zmin/viewing';
import { distinctStems } from '../../src/cli/names.ts';
import { readBop } from '../../src/viewing/camera-files/bop.ts';
import { readColmap } from '../../src/viewing/camera-files/colmap.ts';
import { readNerf } from '../../src/viewing/camera-files/nerf.ts';
import { pixelOf, poseAround } from '../reference/pinhole.ts';

const near = (values) => Array.from(values, (value) => expect.closeTo(value, 9));
const bytesOf = (text) => new TextEncoder().encode(text);
const sizeOf = () => ({ width: 800, height: 600 });

describe("OpenCV's camera", () => {
  const given = {
    width: 640,
    height: 480,
    intrinsics: [500, 510, 300.25, 250.5],
    skew: 2,
    pose: poseAround(1, -0.4, 6),
  };

  test('puts a point where the formula does, half a pixel from our own coordinates, and converts back', () => {
    const camera = cameraFromOpenCv({ ...given, near: 0.1 });
    const [x, y] = project([0.3, -0.7, 1], camera, given);
    expect([x - 0.5, y - 0.5]).toEqual(near(pixelOf([0.3, -0.7, 1], given)));
    expect(openCvFromCamera(camera, given)).toEqual({
      ...given,
      intrinsics: near(given.intrinsics),
      skew: expect.closeTo(2, 9),
      pose: near(given.pose),
    });
  });

  test('comes from a camera of any conventions, but not from a parallel one', () => {
    const view = lookAt([0, 0, 5], [0, 0, 0]);
    const projection = perspective({ fovYDegrees: 90, aspect: 4 / 3, near: 1, depth: 'reversed' });
    expect(openCvFromCamera({ view, projection, depth: 'reversed' }, given)).toMatchObject({
      intrinsics: near([240, 240, 319.5, 239.5]),
      pose: near([1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 5]),
    });
    expect(() =>
      openCvFromCamera({ view, projection: orthographic({ height: 1, aspect: 1, near: 1, far: 2 }) }, given),
    ).toThrow('perspective');
  });

  test.each([
    [{ pose: [2, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0] }, 'scales, shears or mirrors'],
    [{ pose: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0] }, 'scales, shears or mirrors'],
    [{ intrinsics: [0, 1, 0, 0] }, 'fx must be greater than 0'],
  ])('refuses %j', (change, message) => {
    expect(() => cameraFromOpenCv({ ...given, near: 1, ...change })).toThrow(message);
  });
});

const IMAGES = '# comment\n7 0 0 0 2 1 2 3 1 b/two words.jpg\n1.5 2.5 -1\n3 1 0 0 0 0 0 0 1 a.png\r\n\r\n';
const colmapOf = (cameras, images = IMAGES) =>
  readColmap([cameras, images].map(bytesOf), ['cameras.txt', 'images.txt']);

function binaryOf(...fields) {
  const sized = (Type, value) => Buffer.from(Type.of(value).buffer);
  return new Uint8Array(
    Buffer.concat(
      fields.flat().map((field) => {
        if (typeof field === 'string') return Buffer.from(`${field}\0`);
        return typeof field === 'bigint'
          ? sized(BigUint64Array, field)
          : field.word
            ? sized(Uint32Array, field.word)
            : sized(Float64Array, field);
      }),
    ),
  );
}
const BINARY = [
  binaryOf(1n, { word: 1 }, { word: 2 }, 64n, 48n, [50, 32, 24, 0.1]),
  binaryOf(
    2n,
    { word: 7 },
    [0, 0, 0, 2, 1, 2, 3],
    { word: 1 },
    'b/two words.jpg',
    1n,
    [1.5, 2.5],
    9n,
    { word: 3 },
    [1, 0, 0, 0, 0, 0, 0],
    { word: 1 },
    'a.png',
    0n,
  ),
];

describe('COLMAP', () => {
  test.each([
    ['SIMPLE_PINHOLE 64 48 50 32 24', 50, undefined],
    ['PINHOLE 64 48 50 51 32 24', 51, undefined],
    ['RADIAL 64 48 50 32 24 1 2', 50, [1, 2, 0, 0, 0, 0, 0, 0]],
    ['OPENCV 64 48 50 51 32 24 1 2 3 4', 51, [1, 2, 3, 4, 0, 0, 0, 0]],
    ['FULL_OPENCV 64 48 50 51 32 24 1 2 3 4 5 6 7 8', 51, [1, 2, 3, 4, 5, 6, 7, 8]],
  ])('%s', (line, fy, distortion) => {
    const lens = { width: 64, height: 48, intrinsics: [50, fy, 31.5, 23.5], distortion };
    expect(colmapOf(`1 ${line}\n`)).toEqual([
      { ...lens, image: 'a.png', number: 3, pose: near([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]) },
      { ...lens, image: 'b/two words.jpg', number: 7, pose: near([-1, 0, 0, 1, 0, -1, 0, 2, 0, 0, 1, 3]) },
    ]);
  });

  test('binary is as text', () => {
    expect(readColmap(BINARY, ['cameras.bin', 'images.bin'])).toEqual(
      colmapOf('1 SIMPLE_RADIAL 64 48 50 32 24 0.1'),
    );
  });

  test.each([
    ['1 OPENCV_FISHEYE 64 48 50 50 32 24 0 0 0 0', 'lens model "OPENCV_FISHEYE" is not supported'],
    ['1 PINHOLE 64 48 50 32 24', 'has 4 parameters, not 3'],
    ['1 PINHOLE 64 48 50 x 32 24', 'fy must be a finite number'],
    ['2 PINHOLE 64 48 50 50 32 24', 'images.txt: image "a.png": cameras.txt has no camera 1'],
    ['1 PINHOLE', 'cameras.txt: line 1 has too few values'],
  ])('%s is refused', (line, message) => expect(() => colmapOf(line)).toThrow(message));
});

const FRAME = {
  file_path: './train/r_0',
  transform_matrix: [
    [0, 0, 1, 4],
    [1, 0, 0, 0],
    [0, 1, 0, 0],
    [0, 0, 0, 1],
  ],
};
const NERF = { camera_angle_x: Math.PI / 2, frames: [FRAME] };
const nerfOf = (fields) => readNerf(JSON.stringify({ ...NERF, ...fields }), 'transforms.json', sizeOf);

describe('transforms.json', () => {
  test("looks down -z, and takes a picture's size where it states none", () => {
    const [camera] = nerfOf({});
    expect(camera).toMatchObject({ width: 800, intrinsics: near([400, 400, 399.5, 299.5]) });
    expect(pixelOf([0, 1, 2], camera)).toEqual(near([499.5, 99.5]));
  });

  test("has nerfstudio's intrinsics, which a frame may replace", () => {
    const lens = {
      camera_model: 'OPENCV',
      w: 64,
      h: 48,
      fl_x: 50,
      fl_y: 51,
      cx: 32,
      cy: 24,
      k1: 0.1,
      k3: 0.3,
      p2: 0.2,
    };
    expect(nerfOf({ ...lens, frames: [{ ...FRAME, fl_x: 60 }] })).toMatchObject([
      { width: 64, height: 48, intrinsics: [60, 51, 31.5, 23.5], distortion: [0.1, 0, 0, 0.2, 0.3, 0, 0, 0] },
    ]);
  });

  test.each([
    [{ camera_model: 'EQUIRECTANGULAR' }, '"EQUIRECTANGULAR" is not supported'],
    [{ is_fisheye: true }, '"is_fisheye" is not supported'],
    [{ k4: 0.1 }, '"OPENCV with k4" is not supported'],
    [{ camera_angle_x: undefined }, 'transforms.json: frame 0: it has neither fl_x nor camera_angle_x'],
    [{ frames: 3 }, 'its "frames" must be a list'],
  ])('with %j is refused', (fields, message) => expect(() => nerfOf(fields)).toThrow(message));
});

const TURN = [0, -1, 0, 1, 0, 0, 0, 0, 1];
const BOP = [
  { 12: { cam_K: [50, 0, 32, 0, 51, 24, 0, 0, 1], cam_R_w2c: TURN, cam_t_w2c: [0, 0, 100] } },
  { 12: [{ obj_id: 5, cam_R_m2c: TURN, cam_t_m2c: [10, 0, 130] }] },
];
const BOP_NAMES = ['scene_camera.json', 'scene_gt.json'];

test("a BOP scene keeps OpenCV's centre, and places its objects in the world", () => {
  expect(
    readBop(
      BOP.map((file) => JSON.stringify(file)),
      BOP_NAMES,
      sizeOf,
    ),
  ).toMatchObject([
    {
      image: '000012',
      intrinsics: [50, 51, 32, 24],
      placements: [{ model: 5, transform: near([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -10, 30, 1]) }],
    },
  ]);
});

test.each([
  [
    ['a/b/one.jpg', 'c\\two.v2.PNG', './r_0', 'frame.0001'],
    ['one', 'two.v2', 'r_0', 'frame.0001'],
  ],
  [
    ['rig/left/1.jpg', 'rig/right/1.jpg'],
    ['left-1', 'right-1'],
  ],
  [
    ['../a.png', 'a.png', '..'],
    ['a-0000', 'a-0001', '-0002'],
  ],
])('the pictures %j are called %j', (paths, names) => expect(distinctStems(paths)).toEqual(names));

test('a damaged file is read, or refused with an error of ours', () => {
  const decoded = (files) => files.map((bytes) => new TextDecoder().decode(bytes));
  const readers = [
    [BINARY, (files) => readColmap(files, ['c.bin', 'i.bin'])],
    [['1 RADIAL 64 48 50 32 24 1 2', IMAGES].map(bytesOf), (files) => readColmap(files, ['c.txt', 'i.txt'])],
    [[bytesOf(JSON.stringify(NERF))], (files) => readNerf(decoded(files)[0], 't.json', sizeOf)],
    [BOP.map((file) => bytesOf(JSON.stringify(file))), (files) => readBop(decoded(files), BOP_NAMES, sizeOf)],
  ];
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.constantFrom(...readers), damage, ([whole, read], changes) => {
    const files = whole.map((bytes) => bytes.slice());
    for (const [file, at, byte] of changes)
      files[file % files.length][at % files[file % files.length].length] = byte;
    try {
      for (const camera of read(files))
        expect([...camera.intrinsics, ...camera.pose].every(Number.isFinite)).toBe(true);
    } catch (error) {
      expect(error).toBeInstanceOf(ZminError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 4000 });
});
