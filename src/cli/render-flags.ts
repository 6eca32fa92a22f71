// The flags that only `zmin render` has.

import { badArgument, within } from '../arguments.ts';
import type { Size } from '../gpu/image.ts';

import {
  between,
  choice,
  Malformed,
  number,
  POSITIVE,
  parseNumbers,
  type Row,
  SWITCH,
  unchecked,
} from '../option-table.ts';
import { MIN_TILE_PIXELS } from '../render/capture/tiles.ts';
import { MAX_PICTURE_SIDE } from '../render/limits.ts';
import { CAMERA_FLAGS, LOOK_FLAGS, parseSize, READING_FLAGS } from '../render/options/flags.ts';
import { checkedDistortion } from '../viewing/distortion.ts';
import { STANDARD_VIEWS, type StandardView } from '../viewing/standard-views.ts';
import { ADAPTER, type Flags, pathOf } from './flags.ts';
import { LOSSY_FORMATS, lossyFormatOf } from './lossy-writer.ts';

const MAX_FRAMES = 10_000;
const MAX_ORBIT_CAMERAS = 1_000_000;
/** A timer holds no more. */
const MAX_TIMEOUT_SECONDS = 2e6;
/** What a calibrated camera says for itself. */
const PLACING = ['eye', 'target', 'view', 'fov', 'orthoHeight', 'turntable', 'orbit'];

const PNG = pathOf('.png', 'The picture is a PNG');
const PICTURE = pathOf('.png', 'The picture is a PNG, a JPEG or a WebP', [...LOSSY_FORMATS.keys()]);

function parseViews(text: string): StandardView[] {
  const views = text.split(',') as StandardView[];
  if (views.every((view) => STANDARD_VIEWS.includes(view))) return [...new Set(views)];
  throw new Malformed(`Expected one or more of ${STANDARD_VIEWS.join(', ')}.`);
}

function count(least: number, greatest: number): Row<number> {
  return number((value, name) => {
    if (!Number.isInteger(value)) throw new Malformed('Expected a whole number.');
    return within(value, least, greatest, name);
  });
}

function parseTile(text: string): Size {
  const size = parseSize(text);
  within(Math.min(size.width, size.height), MIN_TILE_PIXELS, Infinity, 'each side of --tile');
  return size;
}

function parseEndpoint(text: string): string {
  if (URL.canParse(text) && /^wss?:$/.test(new URL(text).protocol)) return text;
  throw badArgument('--connect must be an address such as ws://host:3000/');
}

function parseShard(text: string): number[] {
  const [, index, total] = (/^(\d{1,9})\/(\d{1,9})$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= total) return [index, total];
  throw new Malformed('Expected I/N, with I from 1 to N.');
}

function parseDistortion(text: string, name: string): number[] {
  return (
    checkedDistortion(parseNumbers(text, text.split(',').length, 'numbers, such as -0.2,0.05,0,0'), name) ??
    []
  );
}

export const RENDER_FLAGS = {
  Outputs: {
    output: PICTURE.flag(
      '-o, --output <file.png>',
      'the picture, or a .jpg or .webp; with {model} in the name, one of each model',
    ),
    depth: unchecked().flag('--depth <file.npy>', 'distances along the view axis: float32 (height, width)'),
    depthScale: POSITIVE.flag(
      '--depth-scale <factor>',
      'makes --depth a 16-bit PNG of each depth times this',
    ),
    ids: unchecked().flag('--ids <file.npy>', 'object and triangle numbers: int32 (height, width, 2)'),
    normals: unchecked().flag(
      '--normals <file.npy>',
      "the triangles' normals in the world: float32 (height, width, 3)",
    ),
    positions: unchecked().flag('--positions <file.npy>', 'points in the world: float32 (height, width, 3)'),
    mask: pathOf('.png', 'The mask is a PNG').flag(
      '--mask <file.png>',
      "each object's number from 1, and 0 for none",
    ),
    annotations: unchecked().flag(
      '--annotations <file.json>',
      "COCO: each object's box, mask and visible fraction",
    ),
    saveCameras: unchecked().flag('--save-cameras <file.json>', 'the cameras, as a transforms.json'),
  },
  Camera: {
    ...CAMERA_FLAGS,
    view: unchecked(parseViews).flag(
      '--view <names>',
      `standard views, separated by commas; parallel unless --fov is given (${STANDARD_VIEWS.join(', ')})`,
      { separator: ',' },
    ),
    turntable: count(1, MAX_FRAMES).flag(
      '--turntable <frames>',
      'numbered pictures of one turn round the up axis',
    ),
    orbit: count(1, MAX_ORBIT_CAMERAS).flag(
      '--orbit <count>',
      'so many cameras, spread over a sphere round the target',
      {
        conflicts: ['view', 'turntable'],
      },
    ),
  },
  'Calibrated cameras': {
    cameras: unchecked().flag(
      '--cameras <path>',
      'a COLMAP model, a transforms.json or a BOP scene; {camera} is the name of each',
      {
        conflicts: [...PLACING, 'intrinsics', 'pose', 'distortion'],
      },
    ),
    intrinsics: unchecked((text) => parseNumbers(text, 4, 'four numbers, such as 525,525,319.5,239.5')).flag(
      '--intrinsics <fx,fy,cx,cy>',
      "one OpenCV camera, whose first pixel's centre is 0,0",
      { conflicts: PLACING },
    ),
    pose: unchecked((text) => parseNumbers(text, 12, 'twelve numbers: a 3x4 matrix by rows')).flag(
      '--pose <r11,r12,r13,tx,...>',
      'from the world to that camera, whose x is right, y down and z forward',
    ),
    distortion: unchecked(parseDistortion).flag(
      '--distortion <k1,k2,p1,p2,...>',
      "that camera's, as OpenCV has it",
    ),
  },
  Bulk: {
    list: unchecked().flag('--list <file>', 'more models, one on each line; - is standard input'),
    shard: unchecked(parseShard).flag('--shard <I/N>', 'only this part of the pictures, with I from 1'),
    resume: SWITCH.flag('--resume', 'skip the pictures whose files are whole'),
    timeout: between(0.001, MAX_TIMEOUT_SECONDS).flag(
      '--timeout <seconds>',
      'for reading a model, and for each picture (default: 600 with --list)',
    ),
  },
  Look: LOOK_FLAGS,
  Comparing: {
    reference: unchecked().flag('--reference <file.png>', 'exit with 1 if the picture differs from this one'),
    threshold: between(0, 1).flag(
      '--threshold <distance>',
      'how far a colour may be off, from 0 to 1 (default: 0)',
    ),
    maxDiffPixels: count(0, Infinity).flag(
      '--max-diff-pixels <count>',
      'how many pixels may be further off (default: 0)',
    ),
    diff: PNG.flag('--diff <file.png>', 'the difference (default: OUTPUT.diff.png, if it differs)'),
  },
  Device: {
    adapter: ADAPTER,
    backend: choice(['browser', 'node']).flag(
      '--backend <kind>',
      'node draws through the webgpu package (default: a browser, if there is one)',
    ),
    connect: unchecked(parseEndpoint).flag('--connect <ws://host:port>', 'render on a Playwright server'),
    tile: unchecked(parseTile).flag(
      '--tile <WxH>',
      'the most pixels to draw at once (default: what every GPU can)',
    ),
  },
  Reading: READING_FLAGS,
};

export type RenderFlags = Flags<typeof RENDER_FLAGS>;

/** Refuses flags that are each sound, but do not go together. */
export function checkTogether(flags: RenderFlags, size: Size): void {
  const { samples, reference, threshold, maxDiffPixels, diff } = flags;
  const maxSide = MAX_PICTURE_SIDE / Math.sqrt(samples);
  if (Math.max(size.width, size.height) > maxSide) {
    throw badArgument(
      `with --samples ${samples}, each side of ${size === flags.size ? '--size' : 'a camera'} may be at most ${maxSide}`,
    );
  }
  if (flags.backend === 'node' && flags.connect)
    throw badArgument('--connect needs a browser, not --backend node');
  if (flags.depthScale && !/^(?!.*\.npy$)./i.test(flags.depth ?? ''))
    throw badArgument('--depth-scale needs --depth with the name of a PNG');
  if (reference !== undefined && flags.output === undefined) throw badArgument('--reference needs --output');
  const lossy = lossyFormatOf(flags.output ?? '');
  if (lossy && Math.max(size.width, size.height) > lossy.maxSide)
    throw badArgument(`each side of a ${lossy.name} may be at most ${lossy.maxSide}`);
  if (lossy && reference !== undefined)
    throw badArgument(`--reference needs a PNG as the output, since a ${lossy.name} changes the pixels`);
  const comparing = { '--threshold': threshold, '--max-diff-pixels': maxDiffPixels, '--diff': diff };
  for (const [flag, value] of Object.entries(comparing)) {
    if (value !== undefined && reference === undefined) throw badArgument(`${flag} needs --reference`);
  }
}
