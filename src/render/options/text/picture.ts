// The camera and the look that the command's flags, or the viewer's attributes, ask for.

import type { Size } from '../../../gpu/image.ts';
import type { Bounds } from '../../../viewing/bounds.ts';
import { type FittedCamera, fitCamera } from '../../../viewing/fit-camera.ts';
import type { StandardView } from '../../../viewing/standard-views.ts';
import type { CapMode, HiddenMode } from '../drawing-options.ts';
import type { CullMode, Fog, Style } from '../render-options.ts';
import type { PictureOptions, View } from '../view-options.ts';

export interface CameraFlags {
  size: Size;
  eye?: number[];
  target?: number[];
  up?: number[];
  view?: StandardView;
  fov?: number;
  orthoHeight?: number;
  near?: number;
  far?: number;
}

export interface LookFlags {
  cull?: CullMode;
  style: Style;
  fog?: Fog;
  lodError: number;
  background: string;
  clip?: number[][];
  cutaway?: number[][];
  cap?: boolean;
  capFill?: CapMode;
  featureEdges?: boolean;
  hidden: HiddenMode;
  creaseAngle: number;
  samples: '1' | '4';
}

export function cameraOf(flags: CameraFlags, bounds: Bounds): FittedCamera {
  const { size, eye, target, up, view, fov, orthoHeight, near, far } = flags;
  const aspect = size.width / size.height;
  return fitCamera(bounds, { aspect, eye, target, up, view, fovYDegrees: fov, orthoHeight, near, far });
}

export function lookOf(flags: LookFlags): Omit<View, 'camera'> & PictureOptions {
  const { cull, style, fog, lodError, background, cutaway, featureEdges, hidden } = flags;
  const { capFill = style === 'drawing' ? 'hatched' : 'color' } = flags;
  return {
    cull,
    style,
    fog,
    lodError,
    background,
    cutaway,
    featureEdges,
    hidden,
    clipPlanes: flags.clip,
    cap: flags.cap ? capFill : false,
    creaseAngleDegrees: flags.creaseAngle,
    samples: flags.samples === '4' ? 4 : 1,
  };
}
