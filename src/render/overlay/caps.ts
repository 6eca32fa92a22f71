// The faces that clip planes cut in solids. The host finds their outlines, and the rasterizer fills them.

import cap from '../../../shaders/overlay/cap.wgsl';
import { mergeCaps } from '../../../shaders/overlay/merge-caps.wgsl';
import { setUpCaps } from '../../../shaders/overlay/set-up-caps.wgsl';
import type { StructValues } from '../../gpu/struct.ts';
import { premultiplied } from '../../scene/color.ts';
import { clipPlaneFromWorld } from '../../viewing/clip-space.ts';
import { hatchAngleDegreesOf } from '../options/drawing-options.ts';
import type { LayerSettings } from '../options/layer-settings.ts';
import type { Passes } from '../passes.ts';
import { rasterLargeTriangles, sampleTester, type VisibilityBuffer } from '../raster.ts';
import { objectColor } from '../residency/object-record.ts';
import { SectionStore, type StoredCap } from '../residency/section-store.ts';
import type { View } from '../view.ts';

/** More than snapping can open a seam by, and within the 1/64 pixel to which edges are exact. */
const GROWTH_SUBPIXELS = 2;

/** Where a view's planes cut its objects. */
export type Sections = SectionStore['bindings'] & {
  /** The shaders' `Sections`. */
  buffer: GPUBuffer;
  capTriangleCount: number;
  cutEdgeCount: number;
};

/** Hatching counts from the picture's top left corner, as an SVG's does. */
function capValues(
  { slot, object, knife }: StoredCap,
  { grid }: View,
  settings: LayerSettings,
): StructValues {
  const radians = (hatchAngleDegreesOf(settings.drawing, object.id) * Math.PI) / 180;
  const spacing = settings.samplesPerSide * settings.drawing.hatch.spacingPixels;
  const x = (Math.sin(radians) * grid.pictureWidth) / 2 / spacing;
  const y = (Math.cos(radians) * grid.pictureHeight) / 2 / spacing;
  const isHighlighted = Number(object.highlighted);
  return {
    slot,
    objectId: object.id,
    knife,
    isHighlighted,
    color: objectColor(object),
    hatching: [x, -y, x + y],
  };
}

/** Nothing, if the view shows neither caps nor the lines of a cut. */
export function sectionsOf(passes: Passes, view: View, settings: LayerSettings): Sections | undefined {
  const { clipPlanes, cutaway, memory } = view;
  const { drawing, samplesPerSide } = settings;
  const wantsCaps = drawing.cap !== false && settings.style !== 'wire';
  const wantsLines = settings.drawsFeatures && drawing.lines.cut !== undefined;
  if (!view.hasClipPlanes || !(wantsCaps || wantsLines)) return undefined;

  const store = memory.own('section store', '', () => new SectionStore(memory.device));
  const wanted = view.totals.streamedObjects > 0 ? passes.streamed?.wantedPages() : undefined;
  store.update(passes.resources.residency, view.objectLayer, { clipPlanes, cutaway, wantsCaps }, wanted);
  store.writeCaps((stored) => capValues(stored, view, settings));
  const [knives, normals] = [0, 1].map(() => new Float64Array(4 * cap.constants.MAX_KNIVES));
  [...clipPlanes, ...cutaway].forEach((plane, i) => {
    knives.set(clipPlaneFromWorld(view.clipSpace, plane), 4 * i);
    normals.set([-plane[0], -plane[1], -plane[2]], 4 * i);
  });
  const counts = {
    capTriangleCount: store.capTriangleCount,
    cutEdgeCount: wantsLines ? store.cutEdgeCount : 0,
  };
  const buffer = memory.uniform(cap.structs.Sections, {
    knives,
    normals,
    hatchColor: premultiplied(drawing.hatch.color),
    hatchSpacingPixels: samplesPerSide * drawing.hatch.spacingPixels,
    hatchWidthPixels: samplesPerSide * drawing.hatch.widthPixels,
    ...counts,
  });
  return { ...store.bindings, buffer, ...counts };
}

/** Puts the caps into the visibility buffer, where nothing is nearer. */
export function drawCaps(passes: Passes, visibility: VisibilityBuffer, sections: Sections): void {
  const { view } = visibility;
  const { caps, capTriangles, capTriangleCount } = sections;
  const capCoverage = view.memory.storage('the coverage of caps', visibility.buffer.size);
  passes.recorder.fillWithOnes(capCoverage);
  passes.beginBatch();
  passes.dispatch(capTriangleCount, setUpCaps, {
    reads: { view, sections, caps, capTriangles, objects: passes.scene.objects },
    writes: { largeTriangles: passes.queues.largeTriangles },
    constants: { HAS_SLOPE_BIAS: false },
  });
  // The host has applied the clip planes already.
  const coverage = { buffer: capCoverage, view, tests: [], isClipped: false, hasIds: true };
  rasterLargeTriangles(passes, coverage, { GROWTH_SUBPIXELS });
  passes.dispatch(view.pixels, mergeCaps, {
    reads: { view, sections, caps, capCoverage },
    writes: { visibility },
    links: sampleTester(visibility.tests),
  });
}
