// The flags that several verbs share: for the camera, the look and the adapter.

import { extname } from 'node:path';
import { Option } from 'commander';
import { CAP_MODES, DRAWING_DEFAULTS, HIDDEN_MODES } from '../render/options/drawing-options.ts';
import { CULL_MODES, RENDER_DEFAULTS, STYLES } from '../render/options/render-options.ts';
import {
  Malformed,
  type Parser,
  parseBackground,
  parseCreaseAngle,
  parseFog,
  parseFov,
  parseLodError,
  parseNumber,
  parsePlanes,
  parsePositive,
  parseSize,
  parseVector,
} from '../render/options/text/values.ts';
import { SAMPLE_COUNTS } from '../render/options/view-options.ts';
import { DEFAULT_FOV_Y_DEGREES } from '../viewing/fit-camera.ts';
import { STANDARD_VIEWS } from '../viewing/standard-views.ts';
import { ADAPTERS } from './browser-flags.ts';
import { parsedOption } from './parsed-option.ts';

/** `what` is what the message calls the file, such as "The picture is a PNG". */
export function pathParser(extension: string, what: string): Parser<string> {
  return (path) => {
    if (['', extension].includes(extname(path).toLowerCase())) return path;
    throw new Malformed(`${what}, so its name should end in ${extension}.`);
  };
}

export function grouped(heading: string, options: Option[]): Option[] {
  return options.map((option) => option.helpGroup(heading));
}

export function adapterFlag(): Option {
  return new Option('--adapter <kind>', 'what draws; auto is the GPU if there is one')
    .choices(ADAPTERS)
    .default('auto');
}

export function cameraFlags(): Option[] {
  return grouped('Camera:', [
    parsedOption('--size <WxH>', 'in pixels', parseSize).default(parseSize('1280x720'), '1280x720'),
    parsedOption('--eye <x,y,z>', 'where the camera is (default: fitted)', parseVector),
    parsedOption('--target <x,y,z>', "what it looks at (default: the models' centre)", parseVector),
    parsedOption('--up <x,y,z>', 'the up axis, which also orients --view (default: 0,1,0)', parseVector),
    new Option('--view <name>', 'a standard view, parallel unless --fov is given').choices(STANDARD_VIEWS),
    parsedOption(
      '--fov <degrees>',
      `perspective, with this vertical angle (default: ${DEFAULT_FOV_Y_DEGREES})`,
      parseFov,
    ),
    parsedOption(
      '--ortho-height <height>',
      'parallel, with this many model units from top to bottom',
      parsePositive,
    ).conflicts('fov'),
    parsedOption('--near <distance>', 'the near plane (default: fitted)', parseNumber),
    parsedOption('--far <distance>', 'the far plane (default: fitted)', parseNumber),
  ]);
}

export function lookFlags(): Option[] {
  return grouped('Look:', [
    new Option('--style <style>', 'what is drawn').choices(STYLES).default(RENDER_DEFAULTS.style),
    new Option('--cull <side>', 'the side of triangles to leave out (default: as materials say)').choices(
      CULL_MODES,
    ),
    parsedOption('--clip <a,b,c,d>', 'keep ax + by + cz + d >= 0; up to eight times', parsePlanes),
    parsedOption('--cutaway <a,b,c,d>', 'remove the corner where ax + by + cz + d < 0 for all', parsePlanes),
    new Option('--cap', 'fill the cut faces of closed solids'),
    new Option('--cap-fill <fill>', 'with what (default: hatched in a drawing, else color)')
      .choices(CAP_MODES)
      .implies({ cap: true }),
    new Option('--feature-edges', "add a drawing's lines to another style"),
    new Option('--hidden <mode>', "a drawing's lines behind a surface")
      .choices(HIDDEN_MODES)
      .default(DRAWING_DEFAULTS.hidden),
    parsedOption(
      '--crease-angle <degrees>',
      'draw edges where the surface turns by more',
      parseCreaseAngle,
    ).default(DRAWING_DEFAULTS.creaseAngleDegrees),
    new Option('--samples <count>', 'in each pixel; 4 smooths edges')
      .choices(SAMPLE_COUNTS.map(String))
      .default(String(RENDER_DEFAULTS.samples), String(RENDER_DEFAULTS.samples)),
    parsedOption('--fog <start,end>', 'fade into the background between two distances', parseFog),
    parsedOption('--background <colour>', 'a CSS colour, or transparent', parseBackground).default(
      RENDER_DEFAULTS.background,
    ),
    parsedOption('--lod-error <pixels>', 'the error allowed; 0 is exact', parseLodError).default(
      RENDER_DEFAULTS.lodError,
    ),
  ]);
}
