import cap from '../../../../shaders/common/cap.wgsl';
import frame from '../../../../shaders/common/frame.wgsl';
import look from '../../../../shaders/common/look.wgsl';
import pens from '../../../../shaders/common/pens.wgsl';
import { createUniformBuffer } from '../../../gpu/buffers.ts';
import { roundingErrors, StructArray, type StructValues } from '../../../gpu/struct.ts';
import { premultiplied } from '../../../scene/color.ts';
import { type ClipSpace, clipFromOtherClip, clipPlaneFromWorld } from '../../../viewing/clip-space.ts';
import { row, type Vector4 } from '../../../viewing/matrix.ts';
import { ndcFromPixel, type SampleGrid } from '../../../viewing/sample-grid.ts';
import type { FrameSettings } from '../../options/frame-settings.ts';
import type { SectionStore } from '../../residency/section-store.ts';
import type { PlacedLayer } from '../compose.ts';
import { LIGHTING_BYTES, uploadLighting } from './lighting.ts';
import { penValues, penWidthsOf } from './pens.ts';
import { sectionsValues } from './sections.ts';

const { SUBPIXELS, GUARD_BAND_PIXELS, TEST_OBJECTS, TEST_CLUSTERS, TEST_CONES, TEST_CLUSTER_SAMPLES } =
  frame.constants;
const { FOG_LINEAR, FOG_EXP, FOG_EXP2 } = look.constants;

/** More than snapping and rounding can move a vertex. */
const SNAPPING_PIXELS = 1 / 32;
const CULLED_SIGNS = { none: 0, back: 1, front: -1, both: 0 };
const FOG_NUMBERS = { linear: FOG_LINEAR, exp: FOG_EXP, exp2: FOG_EXP2 };

/** What the frame's objects add to its settings. */
export interface Contents {
  objectSlots: number;
  hasMarks: boolean;
}

function reachPixels(settings: FrameSettings, hasMarks: boolean): number {
  const markWidths = hasMarks ? [settings.lineWidthPixels, settings.pointSizePixels] : [];
  const widest = Math.max(...penWidthsOf(settings), ...markWidths);
  return SNAPPING_PIXELS + (widest === 0 ? 0 : 2 + widest / 2);
}

/** Each is moved out by what snapping and rounding can shift a surface, so that one lying in it is kept whole. */
function clipPlaneValues(planes: Vector4[], clipSpace: ClipSpace, grid: SampleGrid): Float64Array {
  const values = new Float64Array(4 * frame.constants.MAX_CLIP_PLANES);
  planes.forEach((plane, i) => {
    const [x, y, d, w] = clipPlaneFromWorld(clipSpace, plane);
    const snapping = (2 * (Math.abs(x) / grid.pictureWidth + Math.abs(y) / grid.pictureHeight)) / SUBPIXELS;
    const rounding = 1e-6 * (Math.abs(x) + Math.abs(y) + Math.abs(w));
    values.set([x, y, d, w + snapping + rounding], 4 * i);
  });
  return values;
}

function frameValues(
  layer: PlacedLayer,
  { objectSlots, hasMarks }: Contents,
  previous: ClipSpace | undefined,
): StructValues {
  const {
    settings,
    depth,
    view: { grid },
  } = layer;
  const { clipSpace, cullingTests: tests } = settings;
  const depthSign = depth.farthestWins ? -1 : 1;
  const margin = reachPixels(settings, hasMarks);
  const [left, top] = ndcFromPixel(grid, -margin, -margin);
  const [right, bottom] = ndcFromPixel(grid, grid.width - 1 + margin, grid.height - 1 + margin);
  const sidePlanes = [1, 0, 0, -left, -1, 0, 0, right, 0, 1, 0, -bottom, 0, -1, 0, top];
  const halfPicture = [grid.pictureWidth / 2, grid.pictureHeight / 2];
  return {
    clipFromRelative: clipSpace.clipFromRelative,
    clipFromRelativeLow: roundingErrors(clipSpace.clipFromRelative),
    relativeFromClip: clipSpace.relativeFromClip,
    viewPlanes: [...sidePlanes, ...clipSpace.nearPlane, ...clipSpace.farPlane],
    origin: clipSpace.origin,
    originLow: roundingErrors(clipSpace.origin),
    objectSlots,
    // Zeros put everything at the eye, where nothing is guessed to be hidden.
    previousFromClip: previous ? clipFromOtherClip(previous, clipSpace) : new Float32Array(16),
    reachPixels: margin,
    lodError: settings.lodError,
    clipPlanes: clipPlaneValues(settings.clipPlanes, clipSpace, grid),
    cutaway: clipPlaneValues(settings.cutaway, clipSpace, grid),
    clipPlaneCount: settings.clipPlanes.length,
    cutawayCount: settings.cutaway.length,
    layer: layer.objectLayer,
    depthSign,
    depthBiasSlopeScale: depthSign * depth.slopeScale,
    viewMin: [left, bottom],
    viewMax: [right, top],
    guardBand: halfPicture.map((half) => GUARD_BAND_PIXELS / half),
    subpixelsPerNdc: [halfPicture[0] * SUBPIXELS, -halfPicture[1] * SUBPIXELS],
    screenCentre: halfPicture.map((half, axis) => Math.round((half - grid.firstSample[axis]) * SUBPIXELS)),
    size: [grid.width, grid.height],
    culledSign: CULLED_SIGNS[settings.cull],
    singleSidedSign: CULLED_SIGNS[settings.cull === 'none' ? settings.singleSidedCull : settings.cull],
    tests:
      (tests.objects ? TEST_OBJECTS : 0) |
      (tests.clusters ? TEST_CLUSTERS : 0) |
      (tests.cones ? TEST_CONES : 0) |
      (tests.samples ? TEST_CLUSTER_SAMPLES : 0),
  };
}

function lookValues(settings: FrameSettings): StructValues {
  const { fog, depthCue, clipSpace } = settings;
  const back = row(clipSpace.viewFromRelative, 2);
  return {
    background: premultiplied(settings.background),
    lineColor: premultiplied(settings.lineColor),
    lineWidthPixels: settings.lineWidthPixels,
    pointSizePixels: settings.pointSizePixels,
    highlightColor: premultiplied(settings.highlightColor),
    samplesPerSide: settings.samplesPerSide,
    viewAxis: back.map((value) => -value / clipSpace.viewFromRelative[15]),
    fogColor: premultiplied(fog?.color ?? settings.background),
    fogMode: FOG_NUMBERS[fog?.mode ?? 'linear'],
    fogStart: fog?.start ?? 0,
    fogDensity: fog?.density ?? 0,
    cueStart: depthCue?.start ?? 0,
    // A fitted range is empty where the scene is flat and faces the camera.
    cueRate: depthCue && depthCue.end > depthCue.start ? 1 / (depthCue.end - depthCue.start) : 0,
    cueNearIntensity: depthCue?.maxIntensity ?? 1,
    cueFarIntensity: depthCue?.minIntensity ?? 1,
  };
}

/** A frame's settings as the shaders read them. */
export class Uniforms {
  readonly bindings: Record<'frame' | 'look' | 'lighting' | 'pens' | 'sections', GPUBuffer>;
  readonly #queue: GPUQueue;

  constructor(device: GPUDevice) {
    this.#queue = device.queue;
    this.bindings = {
      frame: createUniformBuffer(device, 'frame', frame.structs.Frame.size),
      sections: createUniformBuffer(device, 'sections', cap.structs.Sections.size),
      pens: createUniformBuffer(device, 'pens', pens.structs.Pens.size),
      look: createUniformBuffer(device, 'look', look.structs.Look.size),
      lighting: createUniformBuffer(device, 'lighting', LIGHTING_BYTES),
    };
  }

  upload(layer: PlacedLayer, contents: Contents, previous: ClipSpace | undefined): void {
    const frameStruct = new StructArray(frame.structs.Frame).set(frameValues(layer, contents, previous));
    const lookStruct = new StructArray(look.structs.Look).set(lookValues(layer.settings));
    this.#queue.writeBuffer(this.bindings.frame, 0, frameStruct.bytes);
    this.#queue.writeBuffer(
      this.bindings.pens,
      0,
      new StructArray(pens.structs.Pens).set(penValues(layer.settings)).bytes,
    );
    this.#queue.writeBuffer(this.bindings.look, 0, lookStruct.bytes);
    uploadLighting(this.#queue, this.bindings.lighting, layer.settings);
  }

  uploadSections(settings: FrameSettings, store: SectionStore): void {
    const { bytes } = new StructArray(cap.structs.Sections).set(sectionsValues(settings, store));
    this.#queue.writeBuffer(this.bindings.sections, 0, bytes);
  }

  destroy(): void {
    for (const buffer of Object.values(this.bindings)) buffer.destroy();
  }
}
