// The flags that only `zmin render` has.

import { badArgument, within } from '../arguments.ts';
import type { Size } from '../gpu/image.ts';

import { between, Malformed, number, type Row, unchecked } from '../option-table.ts';
import { MAX_PICTURE_SIDE } from '../render/limits.ts';
import { CAMERA_FLAGS, LOOK_FLAGS, parseSize, READING_FLAGS } from '../render/options/flags.ts';
import { STANDARD_VIEWS, type StandardView } from '../viewing/standard-views.ts';
import { ADAPTER, type Flags, pathOf } from './flags.ts';
import { LOSSY_FORMATS, lossyFormatOf } from './lossy-writer.ts';
import { MAX_FRAMES } from './shots.ts';
import { MIN_TILE_PIXELS } from './tiles.ts';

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

export const RENDER_FLAGS = {
  Outputs: {
    output: PICTURE.flag(
      '-o, --output <file.png>',
      'the picture, or a .jpg or .webp; with {model} in the name, one of each model',
      {
        isRequired: true,
      },
    ),
    depth: unchecked().flag('--depth <file.npy>', 'distances along the view axis: float32 (height, width)'),
    ids: unchecked().flag('--ids <file.npy>', 'object and triangle numbers: int32 (height, width, 2)'),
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
    connect: unchecked(parseEndpoint).flag('--connect <ws://host:port>', 'render on a Playwright server'),
    tile: unchecked(parseTile).flag(
      '--tile <WxH>',
      'the most pixels to draw at once (default: what every GPU can)',
    ),
  },
  Reading: READING_FLAGS,
};

export type RenderFlags = Flags<typeof RENDER_FLAGS> & { output: string };

/** Refuses flags that are each sound, but do not go together. */
export function checkTogether(flags: RenderFlags): void {
  const { size, samples, reference, threshold, maxDiffPixels, diff } = flags;
  const maxSide = MAX_PICTURE_SIDE / Math.sqrt(samples);
  if (Math.max(size.width, size.height) > maxSide) {
    throw badArgument(`with --samples ${samples}, each side of --size may be at most ${maxSide}`);
  }
  const lossy = lossyFormatOf(flags.output);
  if (lossy && Math.max(size.width, size.height) > lossy.maxSide)
    throw badArgument(`each side of a ${lossy.name} may be at most ${lossy.maxSide}`);
  if (lossy && reference !== undefined)
    throw badArgument(`--reference needs a PNG as the output, since a ${lossy.name} changes the pixels`);
  const comparing = { '--threshold': threshold, '--max-diff-pixels': maxDiffPixels, '--diff': diff };
  for (const [flag, value] of Object.entries(comparing)) {
    if (value !== undefined && reference === undefined) throw badArgument(`${flag} needs --reference`);
  }
}
