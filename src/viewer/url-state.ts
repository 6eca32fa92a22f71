// The view as the fragment of a URL, in the syntax of the attributes: #eye=1,2,3&target=0,0,0&draw-style=wire

import { ZminError } from '../errors.ts';
import { POSITIVE, type Row } from '../option-table.ts';
import { CAMERA_FLAGS } from '../render/options/flags.ts';
import { DEFAULT_FOV_Y_DEGREES } from '../viewing/fit-camera.ts';
import { checkPose } from '../viewing/pose.ts';
import { attributeOf, parseNamed, readSettings, type SettingName, type Texts } from './attributes.ts';
import { distanceOf } from './controls/steering.ts';
import { fovOf, heightOf, type Viewpoint } from './viewpoint.ts';

/** What a visitor has changed. */
export interface KeptView {
  viewpoint?: Viewpoint;
  choices: Texts;
}

/** What the panels can set. A link has no say in anything else, such as what is loaded. */
const CHOICES = [
  'style',
  'featureEdges',
  'samples',
  'background',
  'up',
  'section',
  'cap',
] as const satisfies SettingName[];

export type Choice = (typeof CHOICES)[number];

const CAMERA_KEYS = ['eye', 'target', 'top', 'fov', 'ortho-height', 'depth-scale'];
const OWN_KEYS = new Set([...CAMERA_KEYS, ...CHOICES.map(attributeOf)]);
/** Places are rounded to a millionth of what is in view, however far from the origin that is. */
const DIGITS = 6;

function roundedTo(scale: number, values: number[]): string {
  const decimals = Math.min(Math.max(DIGITS - Math.floor(Math.log10(scale)), 0), 100);
  return values.map((value) => Number(value.toFixed(decimals))).join(',');
}

function cameraEntries(viewpoint: Viewpoint): string[][] {
  const { pose, fovYDegrees, isParallel, depthScale } = viewpoint;
  const height = heightOf(viewpoint);
  const scale = Math.min(height, distanceOf(pose));
  return [
    ['eye', roundedTo(scale, pose.eye)],
    ['target', roundedTo(scale, pose.target)],
    ['top', roundedTo(1, pose.up)],
    isParallel ? ['ortho-height', roundedTo(height, [height])] : ['fov', roundedTo(1, [fovYDegrees])],
    ...(depthScale > 0 ? [['depth-scale', String(depthScale)]] : []),
  ];
}

/** `fragment` with the view in place of any earlier one. What else the page keeps there stays. */
export function writeFragment(fragment: string, { viewpoint, choices }: KeptView): string {
  const others = fragment
    .replace(/^#/, '')
    .split('&')
    .filter((piece) => piece !== '' && !OWN_KEYS.has(piece.split('=')[0]));
  const own = [
    ...(viewpoint ? cameraEntries(viewpoint) : []),
    ...Array.from(choices, ([name, text]) => [attributeOf(name), text]),
  ].map(([key, text]) => `${key}=${encodeURIComponent(text).replaceAll('%2C', ',')}`);
  return [...others, ...own].join('&');
}

/** The page's address, with the camera as it stands. */
export function linkTo({ kept, viewpoint }: { kept: KeptView; viewpoint: Viewpoint }): string {
  const url = new URL(location.href);
  url.hash = writeFragment(url.hash, { ...kept, viewpoint });
  return url.href;
}

function readViewpoint(entries: URLSearchParams): Viewpoint | undefined {
  if (!CAMERA_KEYS.some((key) => entries.has(key))) return undefined;
  const read = <Value>(key: string, row: Row<Value, unknown>, otherwise = ''): Value =>
    parseNamed(row, entries.get(key) ?? otherwise, key);
  const { eye, target, up, fov, orthoHeight } = CAMERA_FLAGS;
  const pose = checkPose({
    eye: read('eye', eye),
    target: read('target', target),
    up: read('top', up, entries.get('up') ?? '0,1,0'),
  });
  const isParallel = entries.has('ortho-height');
  const fovYDegrees = isParallel
    ? fovOf(read('ortho-height', orthoHeight) / (2 * distanceOf(pose)))
    : read('fov', fov, String(DEFAULT_FOV_Y_DEGREES));
  const depthScale = entries.has('depth-scale') ? read('depth-scale', POSITIVE) : 0;
  return { pose, fovYDegrees, isParallel, depthScale };
}

/** What cannot be read is left out, and told of in `problems`. */
export function readFragment(fragment: string): KeptView & { problems: string[] } {
  const entries = new URLSearchParams(fragment.replace(/^#/, ''));
  const choices = new Map<SettingName, string>();
  const problems: string[] = [];
  for (const name of CHOICES) {
    const text = entries.get(attributeOf(name));
    if (text === null) continue;
    const { problem } = readSettings(new Map([[name, text]]));
    if (problem) problems.push(problem.message);
    else choices.set(name, text);
  }
  try {
    return { viewpoint: readViewpoint(entries), choices, problems };
  } catch (error) {
    if (!(error instanceof ZminError)) throw error;
    return { choices, problems: [...problems, error.message] };
  }
}
