import type { Unit } from '../io/units.ts';
import { namesOf } from '../option-table.ts';
import type { AppearanceOptions } from '../render/options/appearance-options.ts';
import { DRAWING_OPTIONS, type DrawingOptions } from '../render/options/drawing-options.ts';
import type { Color } from '../scene/color.ts';
import type { Camera } from '../viewing/camera.ts';
import { CLIP_OPTIONS, type ClipOptions, type Plane } from '../viewing/clip-options.ts';
import type { StandardView } from '../viewing/standard-views.ts';
import type { Lettering } from './lettering.ts';

/** What a single view and a sheet have in common. The names are those of `render`, whose others are ignored. */
export interface VectorOptions extends DrawingOptions, ClipOptions, Pick<AppearanceOptions, 'lineColor'> {
  /** Default: `'transparent'`. */
  background?: Color;
  /** The SVG's title. A sheet also shows it. */
  title?: string;
}

export const VECTOR_NAMES = [
  'title',
  'background',
  'lineColor',
  ...namesOf(CLIP_OPTIONS),
  ...namesOf(DRAWING_OPTIONS),
] as const;

export interface SvgOptions extends VectorOptions {
  camera: Camera;
  /** In pixels, which are the units of the SVG's viewBox. */
  width: number;
  height: number;
}

export interface SheetOptions extends VectorOptions {
  /**
   * A paper that lies on its long side, or a width and a height in millimetres. With `'fit'` there is no frame, and
   * the page is as large as the views are at their scale. Default: `'A3'`.
   */
  paper?: 'A0' | 'A1' | 'A2' | 'A3' | 'A4' | 'letter' | 'tabloid' | 'fit' | readonly [number, number];
  /** Default: `'third-angle'`. */
  arrangement?: 'first-angle' | 'third-angle';
  /** Which views the sheet has beside its sections. Default: the front, the top, one side, and `'iso'`. */
  views?: readonly StandardView[];
  /** Each adds a view, lettered A-A and on, of what has ax + by + cz + d >= 0. It looks straight at the cut. */
  sections?: readonly Plane[];
  /** Whether views have their overall sizes, diameters and centre marks. Default: true, unless `paper` is `'fit'`. */
  dimensions?: boolean;
  /** A length on the paper over the true one. Default: the largest that fits of 1, 2 and 5 times a power of ten. */
  scale?: number;
  /** What a length of 1 in the scene is. Default: what its models declare, or else `'mm'`. */
  unit?: Unit;
  /** The scene's up axis. Default: +y. */
  up?: ArrayLike<number>;
  /** An SVG and a DXF are text, and a PDF is bytes. Default: `'svg'`. */
  format?: 'svg' | 'pdf' | 'dxf';
  /** @internal */
  lettering?: Lettering;
}
