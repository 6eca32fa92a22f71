// The raster stage: from queues of triangles to the depth and id of each sample.

import queuesShader from '../../shaders/common/queues.wgsl';
import { writeDepth as writeDepth32 } from '../../shaders/raster/atomics-32.wgsl';
import { writeDepth as writeDepth64 } from '../../shaders/raster/atomics-64.wgsl';
import cutOut from '../../shaders/raster/cut-out.wgsl';
import { prepareCutOuts } from '../../shaders/raster/prepare-cut-outs.wgsl';
import { rasterCutOuts } from '../../shaders/raster/raster-cut-outs.wgsl';
import { rasterSmall } from '../../shaders/raster/raster-small.wgsl';
import { rasterTiles } from '../../shaders/raster/raster-tiles.wgsl';
import { rasterTiny } from '../../shaders/raster/raster-tiny.wgsl';
import { clipPlanes } from '../../shaders/raster/sample-tests.wgsl';
import { setUpLarge } from '../../shaders/raster/set-up-large.wgsl';
import split, { splitTriangles } from '../../shaders/raster/split-triangles.wgsl';
import { writeIds } from '../../shaders/raster/write-ids.wgsl';
import { writeSpanIds } from '../../shaders/raster/write-span-ids.wgsl';
import { type Call, call } from '../gpu/shader.ts';
import { clipCrossingTriangles } from './clip.ts';
import type { Passes } from './passes.ts';
import type { Queue } from './queues.ts';
import type { View } from './view.ts';

/** A view's nearest depth and id at each sample. The ids hold until another layer is culled. */
export interface VisibilityBuffer {
  buffer: GPUBuffer;
  view: View;
  /** Functions of sample-tests.wgsl that a sample must pass, in this order, after the view's clip planes. */
  tests: Call[];
  hasIds: boolean;
}

/** Defines the `keepsSample` that a rasterizer asks. A test that is not linked costs nothing. */
export function sampleTester(tests: Call[]): Call[] {
  const condition = tests.map(({ fn }) => `${fn.name}(point, id)`).join(' && ') || 'true';
  const source = `\nfn keepsSample(point: vec3f, id: u32) -> bool { return ${condition}; }\n`;
  const shader = { name: 'keeps-sample', source, includes: [], bindings: [], structs: {}, constants: {} };
  return [{ fn: { name: 'keepsSample', shader, bindings: [], overrides: [] } }, ...tests];
}

export function sampleTestsOf({ view, tests }: VisibilityBuffer): Call[] {
  return sampleTester(view.hasClipPlanes ? [call(clipPlanes, { reads: { view } }), ...tests] : tests);
}

/** How a rasterizer's samples reach the buffer. If it `LEAVES_IDS`, it lists them in `fragments`. */
export function sampleWriter(
  passes: Passes,
  visibility: VisibilityBuffer,
): { links: Call[]; LEAVES_IDS: boolean; fragments: Queue | undefined } {
  const isWide = visibility.hasIds && passes.resources.atomics === '64-bit';
  const LEAVES_IDS = visibility.hasIds && !isWide;
  const links = [
    call(isWide ? writeDepth64 : writeDepth32, { writes: { visibility } }),
    ...sampleTestsOf(visibility),
  ];
  return { links, LEAVES_IDS, fragments: LEAVES_IDS ? passes.queues.fragments : undefined };
}

/** Draws the triangles that culling has queued for the batch. */
export function rasterTriangles(
  passes: Passes,
  visibility: VisibilityBuffer,
  screenVertices: GPUBuffer,
): void {
  const { view } = visibility;
  const {
    visibleClusters,
    candidates,
    tinyTriangles,
    smallTriangles,
    otherTriangles,
    crossingTriangles,
    largeTriangles,
  } = passes.queues;
  const { page, objects, objectViews, materials, linearAtlas, srgbAtlas, atlasSampler } = passes.scene;
  const { links, LEAVES_IDS, fragments } = sampleWriter(passes, visibility);
  const batch = { view, visibleClusters, screenVertices };
  const constants = { HAS_SLOPE_BIAS: view.slopeScale !== 0, LEAVES_IDS };
  passes.dispatch(tinyTriangles, rasterTiny, {
    reads: { ...batch, tinyTriangles },
    writes: { fragments },
    constants,
    links,
  });
  passes.dispatch(smallTriangles, rasterSmall, {
    reads: { ...batch, smallTriangles },
    writes: { fragments },
    constants,
    links,
  });
  passes.dispatch(otherTriangles, setUpLarge, {
    reads: { ...batch, otherTriangles },
    writes: { largeTriangles, crossingTriangles },
    constants,
  });
  clipCrossingTriangles(passes, view, screenVertices);
  let cutOuts: GPUBuffer | undefined;
  if (view.totals.objectsWithCutOuts > 0) {
    cutOuts = passes.resources.memory.growing(
      'cut-outs',
      cutOut.structs.CutOut.size,
      largeTriangles.capacity,
    );
    passes.dispatch(largeTriangles, prepareCutOuts, {
      reads: { view, largeTriangles, candidates, visibleClusters, page, objects, objectViews, materials },
      writes: { cutOuts },
    });
    passes.dispatch(largeTriangles, rasterCutOuts, {
      reads: { view, cutOuts, linearAtlas, srgbAtlas, atlasSampler },
      writes: { largeTriangles, fragments },
      constants,
      links,
    });
  }
  rasterLargeTriangles(passes, view, { links, LEAVES_IDS, cutOuts });
}

/** Draws `largeTriangles`. */
export function rasterLargeTriangles(
  passes: Passes,
  view: View,
  {
    links,
    LEAVES_IDS = false,
    GROWTH_SUBPIXELS = 0,
    cutOuts,
  }: { links: Call[]; LEAVES_IDS?: boolean; GROWTH_SUBPIXELS?: number; cutOuts?: GPUBuffer },
): void {
  const { largeTriangles, regions, blocks, tiles, spans } = passes.queues;
  const { linearAtlas, srgbAtlas, atlasSampler } = passes.scene;
  let input = largeTriangles;
  for (const [level, output] of [regions, blocks, tiles].entries()) {
    const OUTPUT_SIZE = queuesShader.constants.TILE_SIZE * split.constants.SPLITS_PER_SIDE ** (2 - level);
    if (output !== tiles && OUTPUT_SIZE >= Math.max(view.grid.width, view.grid.height)) continue;
    passes.dispatch(input, splitTriangles, {
      reads: { view, largeTriangles, inputSquares: input },
      writes: { outputSquares: output },
      constants: { INPUT_QUEUE: input.number, OUTPUT_QUEUE: output.number, OUTPUT_SIZE, GROWTH_SUBPIXELS },
    });
    input = output;
  }
  passes.dispatch(tiles, rasterTiles, {
    reads: { view, tiles, largeTriangles, cutOuts, linearAtlas, srgbAtlas, atlasSampler },
    writes: { spans: LEAVES_IDS ? spans : undefined },
    constants: { HAS_CUT_OUTS: cutOuts !== undefined, LEAVES_IDS, GROWTH_SUBPIXELS },
    links,
  });
}

/** The second pass of the 32-bit path, once all of a batch's depths are written. */
export function writeListedIds(passes: Passes, visibility: VisibilityBuffer): void {
  if (!sampleWriter(passes, visibility).LEAVES_IDS) return;
  const { view } = visibility;
  const { fragments, tiedFragments, spans, tiedSpans } = passes.queues;
  for (const SETTLES_TIES of [false, true]) {
    const constants = { SETTLES_TIES };
    passes.dispatch(SETTLES_TIES ? tiedFragments : fragments, writeIds, {
      reads: { fragments },
      writes: { visibility, tiedFragments },
      constants,
    });
    passes.dispatch(SETTLES_TIES ? tiedSpans : spans, writeSpanIds, {
      reads: { view, spans },
      writes: { visibility, tiedSpans },
      constants,
    });
  }
}
