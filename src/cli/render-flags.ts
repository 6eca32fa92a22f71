// The flags that only `zmin render` has.

import { Option } from 'commander';
import { badArgument, within } from '../arguments.ts';
import type { Size } from '../gpu/image.ts';
import type { CameraFlags, LookFlags } from '../render/options/text/picture.ts';
import {
  MAX_SIDE_PIXELS,
  Malformed,
  type Parser,
  parseNumber,
  parseSize,
} from '../render/options/text/values.ts';
import { STANDARD_VIEWS, type StandardView } from '../viewing/standard-views.ts';
import type { Adapter } from './browser-flags.ts';
import type { ComparisonFlags } from './comparison.ts';
import { adapterFlag, cameraFlags, grouped, lookFlags, pathParser } from './flags.ts';
import { parsedOption } from './parsed-option.ts';
import { type ReadingFlags, readingFlags } from './reading-flags.ts';
import { MAX_FRAMES, type ShotFlags } from './shots.ts';
import { MIN_TILE_PIXELS } from './tiles.ts';

export interface RenderFlags
  extends Omit<CameraFlags, 'view'>,
    LookFlags,
    ReadingFlags,
    ShotFlags,
    ComparisonFlags {
  adapter: Adapter;
  connect?: string;
  tile?: Size;
}

const parsePngPath = pathParser('.png', 'The picture is a PNG');

function parseViews(text: string, _name: string, earlier: StandardView[] = []): StandardView[] {
  const views = text.split(',') as StandardView[];
  if (views.every((view) => STANDARD_VIEWS.includes(view))) return [...new Set([...earlier, ...views])];
  throw new Malformed(`Expected one or more of ${STANDARD_VIEWS.join(', ')}.`);
}

function countParser(least: number, greatest: number): Parser<number> {
  return (text, name) => {
    if (!Number.isInteger(parseNumber(text))) throw new Malformed('Expected a whole number.');
    return within(Number(text), least, greatest, name);
  };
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

export function renderFlags(): Option[] {
  return [
    ...grouped('Outputs:', [
      parsedOption(
        '-o, --output <file.png>',
        'the picture; with {model} in the name, one of each model',
        parsePngPath,
      ).makeOptionMandatory(),
      new Option('--depth <file.npy>', 'distances along the view axis: float32 (height, width)'),
      new Option('--ids <file.npy>', 'object and triangle numbers: int32 (height, width, 2)'),
    ]),
    ...cameraFlags().filter((option) => option.name() !== 'view'),
    ...grouped('Camera:', [
      parsedOption(
        '--view <names>',
        `standard views, separated by commas; parallel unless --fov is given (${STANDARD_VIEWS.join(', ')})`,
        parseViews,
      ),
      parsedOption(
        '--turntable <frames>',
        'numbered pictures of one turn round the up axis',
        countParser(1, MAX_FRAMES),
      ),
    ]),
    ...lookFlags(),
    ...grouped('Comparing:', [
      new Option('--reference <file.png>', 'exit with 1 if the picture differs from this one'),
      parsedOption(
        '--threshold <distance>',
        'how far a colour may be off, from 0 to 1 (default: 0)',
        (text, name) => within(parseNumber(text), 0, 1, name),
      ),
      parsedOption(
        '--max-diff-pixels <count>',
        'how many pixels may be further off (default: 0)',
        countParser(0, Infinity),
      ),
      parsedOption(
        '--diff <file.png>',
        'the difference (default: OUTPUT.diff.png, if it differs)',
        parsePngPath,
      ),
    ]),
    ...grouped('Device:', [
      adapterFlag(),
      parsedOption('--connect <ws://host:port>', 'render on a Playwright server', parseEndpoint),
      parsedOption(
        '--tile <WxH>',
        'the most pixels to draw at once (default: what every GPU can)',
        parseTile,
      ),
    ]),
    ...readingFlags(),
  ];
}

/** Refuses flags that are each sound, but do not go together. */
export function checkTogether(flags: RenderFlags): void {
  const { size, samples, reference, threshold, maxDiffPixels, diff } = flags;
  const maxSide = MAX_SIDE_PIXELS / Math.sqrt(Number(samples));
  if (Math.max(size.width, size.height) > maxSide) {
    throw badArgument(`with --samples ${samples}, each side of --size may be at most ${maxSide}`);
  }
  const comparing = { '--threshold': threshold, '--max-diff-pixels': maxDiffPixels, '--diff': diff };
  for (const [flag, value] of Object.entries(comparing)) {
    if (value !== undefined && reference === undefined) throw badArgument(`${flag} needs --reference`);
  }
}
