import { ascending, badArgument, finite, within } from '../../arguments.ts';
import { type Checked, checked } from '../../option-table.ts';
import { isDark, type Rgba } from '../../scene/color.ts';
import type { Scene } from '../../scene/scene.ts';
import { isEmpty, rangeOver } from '../../viewing/bounds.ts';
import type { Camera } from '../../viewing/camera.ts';
import { CLIP_OPTIONS, type CullMode } from '../../viewing/clip-options.ts';
import { type ClipSpace, clipSpaceOf } from '../../viewing/clip-space.ts';
import type { Winding } from '../../viewing/conventions.ts';
import { row, type Vector4 } from '../../viewing/matrix.ts';
import {
  APPEARANCE_OPTIONS,
  type AppearanceOptions,
  CULLING_TESTS,
  type DepthCue,
  type Style,
} from './appearance-options.ts';
import { type DrawingSettings, drawingSettings } from './drawing-options.ts';
import { type LightSettings, lightSettings } from './light-settings.ts';

import type { StudioSettings } from './studio-options.ts';

const OPPOSITE_CULL = { none: 'none', back: 'front', front: 'back', both: 'both' } as const;

type Appearance = Checked<typeof APPEARANCE_OPTIONS>;

/** What the layers of a view share. */
export interface ViewContext {
  scene: Scene;
  camera: Camera;
  background: Rgba;
  samplesPerSide: number;
  studio?: StudioSettings;
}

/** What one layer of one view is drawn with: each appearance option, checked and copied, and what follows from them. */
export interface LayerSettings extends Omit<Appearance, 'featureEdges' | 'cullingCamera'> {
  /** Of a pixel of the canvas. Each sample is a pixel of the layer, and sizes are in those. */
  samplesPerSide: number;
  shadesSurfaces: boolean;
  drawsWires: boolean;
  drawsFeatures: boolean;
  /** In pixels of the canvas. */
  drawing: DrawingSettings;
  clipSpace: ClipSpace;
  cullingClipSpace: ClipSpace | undefined;
  /** Whether lines, or the counts of the overdraw view, are drawn into the ink buffer. */
  usesInk: boolean;
  /** With the front taken to be counter-clockwise. */
  cull: CullMode;
  /** What is culled of single-sided materials where `cull` is `none`. */
  singleSidedCull: CullMode;
  /** As given, whatever the camera does to the winding. */
  frontFace: Winding;
  clipPlanes: Vector4[];
  cutaway: Vector4[];
  background: Rgba;
  lighting: LightSettings;
  /** Set if it shades surfaces in the studio look. */
  studio: StudioSettings | undefined;
  lineColor: Rgba;
  fog: (Appearance['fog'] & { color: Rgba; hasOwnColor: boolean }) | undefined;
  depthCue: Required<DepthCue> | undefined;
  cullingTests: Checked<typeof CULLING_TESTS>;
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

function fitted(
  cue: NonNullable<Appearance['depthCue']>,
  scene: Scene,
  clipSpace: ClipSpace,
): Required<DepthCue> {
  const isFitted = cue.start === undefined || cue.end === undefined;
  const [nearest, farthest] = isFitted ? distanceRange(scene, clipSpace) : [];
  const start = finite(cue.start ?? nearest, 'depthCue.start');
  const end = finite(cue.end ?? farthest, 'depthCue.end');
  if (!isFitted) ascending(start, end, 'depthCue.start', 'depthCue.end');
  const { maxIntensity, minIntensity = Math.min(0.2, maxIntensity) } = cue;
  within(minIntensity, 0, maxIntensity, 'depthCue.minIntensity');
  return { start, end, minIntensity, maxIntensity };
}

function contrastingLineColor(style: Style, background: Rgba): Rgba {
  const isOnDark = !style.startsWith('shaded') && background[3] > 0.5 && isDark(background);
  return isOnDark ? [1, 1, 1, 1] : [0, 0, 0, 1];
}

export function layerSettings(context: ViewContext, options: AppearanceOptions): LayerSettings {
  const { scene, camera, background, samplesPerSide, studio } = context;
  const clipSpace = clipSpaceOf(camera);
  const { depthCue = options.style === 'wire' } = options;
  const {
    featureEdges = false,
    cullingCamera,
    ...given
  } = checked(APPEARANCE_OPTIONS, { ...options, depthCue });
  const { style, colorBy, fog, cullingTests: tests = checked(CULLING_TESTS, {}) } = given;
  const { cull, frontFace, clipPlanes = [], cutaway = [] } = checked(CLIP_OPTIONS, options);

  const isClockwise = (frontFace === 'clockwise') !== (clipSpace.frontFace === 'clockwise');
  const shadesSurfaces = (style === 'shaded' || style === 'shaded-wire') && colorBy !== 'overdraw';
  const drawsWires = style !== 'shaded' && style !== 'drawing';
  const drawsFeatures = style === 'drawing' || featureEdges;
  if (colorBy === 'overdraw' && (drawsWires || drawsFeatures)) {
    throw badArgument("colorBy 'overdraw' needs the style 'shaded', without featureEdges");
  }
  const lineColor = given.lineColor ?? contrastingLineColor(style, background);
  const drawing = drawingSettings(options, lineColor);
  const showsHidden = style === 'wire' || (drawsFeatures && drawing.hidden !== undefined);

  return {
    ...given,
    clipSpace,
    cullingClipSpace: cullingCamera && clipSpaceOf(cullingCamera),
    samplesPerSide,
    shadesSurfaces,
    studio: shadesSurfaces ? studio : undefined,
    drawsWires,
    drawsFeatures,
    drawing,
    lodError: drawsFeatures && given.lodScope !== 'all' ? 0 : samplesPerSide * given.lodError,
    usesInk: drawsWires || drawsFeatures || colorBy === 'overdraw',
    cull: cull && isClockwise ? OPPOSITE_CULL[cull] : (cull ?? 'none'),
    frontFace,
    singleSidedCull: cull ? 'none' : isClockwise ? 'front' : 'back',
    clipPlanes,
    cutaway,
    background,
    lighting: lightSettings(options, clipSpace, !!studio?.environment, studio ? scene.lights : []),
    lineColor,
    lineWidthPixels: samplesPerSide * given.lineWidthPixels,
    pointSizePixels: samplesPerSide * given.pointSizePixels,
    fog: fog && { ...fog, color: fog.color ?? background, hasOwnColor: !!fog.color },
    depthCue: given.depthCue && fitted(given.depthCue, scene, clipSpace),
    cullingTests: {
      ...tests,
      // Wires and features are edges of triangles that face either way.
      cones: tests.cones && style !== 'wire' && !drawsFeatures,
      occlusion: showsHidden ? false : tests.occlusion,
    },
  };
}
