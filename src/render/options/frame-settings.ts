import {
  ascending,
  badArgument,
  describe,
  finite,
  oneOf,
  positive,
  trueOrFalse,
  within,
} from '../../arguments.ts';
import { checkOptions } from '../../option-names.ts';
import { isDark, parseColor, type Rgba } from '../../scene/color.ts';
import type { Scene } from '../../scene/scene.ts';
import { isEmpty, rangeOver } from '../../viewing/bounds.ts';
import type { Camera } from '../../viewing/camera.ts';
import { type ClipSpace, clipSpaceOf } from '../../viewing/clip-space.ts';
import { WINDINGS } from '../../viewing/conventions.ts';
import { planeFrom, row, type Vector4 } from '../../viewing/matrix.ts';
import { MAX_CLIP_PLANES } from '../limits.ts';
import { type DrawingSettings, drawingSettings, MAX_LINE_WIDTH_PIXELS } from './drawing-options.ts';
import { type LightSettings, lightSettings } from './light-settings.ts';
import {
  type AppearanceOptions,
  COLOR_SOURCES,
  type ColorSource,
  CULL_MODES,
  type CullingTests,
  type CullMode,
  type DepthCue,
  FOG_MODES,
  type Fog,
  type Plane,
  RENDER_DEFAULTS,
  SHADINGS,
  type Shading,
  STYLES,
  type Style,
} from './render-options.ts';

const CULLING_TESTS = ['objects', 'clusters', 'cones', 'outcodes', 'samples', 'occlusion'] as const;
const OPPOSITE_CULL = { none: 'none', back: 'front', front: 'back', both: 'both' } as const;

export interface FogSettings {
  mode: (typeof FOG_MODES)[number];
  color: Rgba;
  start: number;
  /** For linear fog, 1 / (end - start). */
  density: number;
}

/** What the layers of a view share. */
export interface FrameContext {
  scene: Scene;
  camera: Camera;
  background: Rgba;
  samplesPerSide: number;
}

/** What one layer of one view is drawn with: checked and copied, with every default filled in. */
export interface FrameSettings {
  /** Of a pixel of the canvas. Each sample is a pixel of the frame, and sizes below are in those. */
  samplesPerSide: number;
  shadesSurfaces: boolean;
  drawsWires: boolean;
  drawsFeatures: boolean;
  /** In pixels of the canvas. */
  drawing: DrawingSettings;
  highlightColor: Rgba;
  clipSpace: ClipSpace;
  cullingClipSpace: ClipSpace | undefined;
  lodError: number;
  colorBy: ColorSource;
  /** Whether lines, or the counts of the overdraw view, are drawn into the ink buffer. */
  usesInk: boolean;
  /** With the front taken to be counter-clockwise. */
  cull: CullMode;
  /** What is culled of single-sided materials where `cull` is `none`. */
  singleSidedCull: CullMode;
  clipPlanes: Vector4[];
  cutaway: Vector4[];
  style: Style;
  shading: Shading;
  background: Rgba;
  lighting: LightSettings;
  lineColor: Rgba;
  lineWidthPixels: number;
  pointSizePixels: number;
  fog: FogSettings | undefined;
  depthCue: Required<DepthCue> | undefined;
  cullingTests: Required<Omit<CullingTests, 'occlusion'>> & CullingTests;
}

function fogSettings(fog: Fog, background: Rgba): FogSettings {
  checkOptions(fog, ['mode', 'start', 'end', 'density', 'color'], 'fog');
  const mode = oneOf(fog.mode ?? 'linear', FOG_MODES, 'fog.mode');
  const color = fog.color === undefined ? background : parseColor(fog.color, 'fog.color');
  const { start, end, density }: { mode?: string; start?: number; end?: number; density?: number } = fog;
  if (mode !== 'linear')
    return { mode, color, start: 0, density: within(density, 0, Infinity, 'fog.density') };
  const [from, to] = [finite(start, 'fog.start'), finite(end, 'fog.end')];
  ascending(from, to, 'fog.start', 'fog.end');
  return { mode, color, start: from, density: 1 / (to - from) };
}

/** The least and greatest distance along the view axis at which the scene may be seen. */
function distanceRange(scene: Scene, { viewFromRelative, origin, isParallel }: ClipSpace): [number, number] {
  const { bounds } = scene;
  if (isEmpty(bounds)) return [0, 1];
  const [x, y, z] = row(viewFromRelative, 2);
  const distance: Vector4 = [-x, -y, -z, x * origin[0] + y * origin[1] + z * origin[2]];
  const [least, greatest] = rangeOver(bounds, distance);
  return [isParallel ? least : Math.max(least, 0), greatest];
}

function depthCueSettings(cue: DepthCue, scene: Scene, clipSpace: ClipSpace): Required<DepthCue> {
  checkOptions(cue, ['start', 'end', 'minIntensity', 'maxIntensity'], 'depthCue');
  const isFitted = cue.start === undefined || cue.end === undefined;
  const [nearest, farthest] = isFitted ? distanceRange(scene, clipSpace) : [];
  const start = finite(cue.start ?? nearest, 'depthCue.start');
  const end = finite(cue.end ?? farthest, 'depthCue.end');
  if (!isFitted) ascending(start, end, 'depthCue.start', 'depthCue.end');
  const maxIntensity = within(cue.maxIntensity ?? 1, 0, 1, 'depthCue.maxIntensity');
  const minIntensity = within(
    cue.minIntensity ?? Math.min(0.2, maxIntensity),
    0,
    maxIntensity,
    'depthCue.minIntensity',
  );
  return { start, end, minIntensity, maxIntensity };
}

function contrastingLineColor(style: Style, background: Rgba): Rgba {
  const isOnDark = !style.startsWith('shaded') && background[3] > 0.5 && isDark(background);
  return isOnDark ? [1, 1, 1, 1] : [0, 0, 0, 1];
}

export function checkedPlanes(planes: readonly Plane[] = [], name: string): Vector4[] {
  if (!Array.isArray(planes)) throw badArgument(`${name} must be a list of planes, not ${describe(planes)}`);
  if (planes.length > MAX_CLIP_PLANES) {
    throw badArgument(`${name} has ${planes.length} planes, but the limit is ${MAX_CLIP_PLANES}`);
  }
  return planes.map((plane, i) => planeFrom(plane, `${name}[${i}]`));
}

export function frameSettings(context: FrameContext, options: AppearanceOptions): FrameSettings {
  const { scene, camera, background, samplesPerSide } = context;
  const clipSpace = clipSpaceOf(camera);
  const given = <Name extends keyof AppearanceOptions & keyof typeof RENDER_DEFAULTS>(
    name: Name,
  ): NonNullable<AppearanceOptions[Name]> =>
    options[name] ?? (RENDER_DEFAULTS[name] as NonNullable<AppearanceOptions[Name]>);

  const style = oneOf(given('style'), STYLES, 'style');
  const cull = oneOf(options.cull ?? 'none', CULL_MODES, 'cull');
  const isClockwise =
    (oneOf(given('frontFace'), WINDINGS, 'frontFace') === 'clockwise') !==
    (clipSpace.frontFace === 'clockwise');
  const { lineColor, fog, depthCue = style === 'wire', cullingTests: tests = {} } = options;
  checkOptions(tests, CULLING_TESTS, 'cullingTests');
  for (const name of CULLING_TESTS) trueOrFalse(tests[name] ?? true, `cullingTests.${name}`);
  const size = (name: 'lineWidthPixels' | 'pointSizePixels'): number =>
    samplesPerSide * within(positive(given(name), name), 0, MAX_LINE_WIDTH_PIXELS, name);
  const colorBy = oneOf(given('colorBy'), COLOR_SOURCES, 'colorBy');
  const drawsWires = style !== 'shaded' && style !== 'drawing';
  const drawsFeatures = style === 'drawing' || trueOrFalse(options.featureEdges ?? false, 'featureEdges');
  if (colorBy === 'overdraw' && (drawsWires || drawsFeatures)) {
    throw badArgument("colorBy 'overdraw' needs the style 'shaded', without featureEdges");
  }
  const ink =
    lineColor === undefined ? contrastingLineColor(style, background) : parseColor(lineColor, 'lineColor');
  const drawing = drawingSettings(options, ink);
  const lodError = within(given('lodError'), 0, Infinity, 'lodError');
  const showsHidden = style === 'wire' || (drawsFeatures && drawing.hidden !== undefined);

  return {
    clipSpace,
    cullingClipSpace: options.cullingCamera && clipSpaceOf(options.cullingCamera),
    samplesPerSide,
    shadesSurfaces: (style === 'shaded' || style === 'shaded-wire') && colorBy !== 'overdraw',
    highlightColor: parseColor(given('highlightColor'), 'highlightColor'),
    drawsWires,
    drawsFeatures,
    drawing,
    lodError: drawsFeatures ? 0 : samplesPerSide * lodError,
    colorBy,
    usesInk: drawsWires || drawsFeatures || colorBy === 'overdraw',
    cull: isClockwise ? OPPOSITE_CULL[cull] : cull,
    singleSidedCull: options.cull ? 'none' : isClockwise ? 'front' : 'back',
    clipPlanes: checkedPlanes(options.clipPlanes, 'clipPlanes'),
    cutaway: checkedPlanes(options.cutaway, 'cutaway'),
    style,
    shading: oneOf(given('shading'), SHADINGS, 'shading'),
    background,
    lighting: lightSettings(options, clipSpace),
    lineColor: ink,
    lineWidthPixels: size('lineWidthPixels'),
    pointSizePixels: size('pointSizePixels'),
    fog: fog ? fogSettings(fog, background) : undefined,
    depthCue: depthCue ? depthCueSettings(depthCue === true ? {} : depthCue, scene, clipSpace) : undefined,
    cullingTests: {
      objects: tests.objects ?? true,
      clusters: tests.clusters ?? true,
      // Wires and features are edges of triangles that face either way.
      cones: (tests.cones ?? true) && style !== 'wire' && !drawsFeatures,
      outcodes: tests.outcodes ?? true,
      samples: tests.samples ?? true,
      occlusion: showsHidden ? false : tests.occlusion,
    },
  };
}
