// The raster stage: from queues of triangles to the depth and id of each sample. Tiny triangles meet in atomics.
// The others are sorted into bins, each of which one thread then draws.

import queuesShader from '../../shaders/common/queues.wgsl';
import { writeDepth as writeDepth32 } from '../../shaders/raster/atomics-32.wgsl';
import { writeDepth as writeDepth64 } from '../../shaders/raster/atomics-64.wgsl';
import binsShader from '../../shaders/raster/bins.wgsl';
import cutOut from '../../shaders/raster/cut-out.wgsl';
import { binSmall, binSmallCutOuts, binTiles } from '../../shaders/raster/fill-bins.wgsl';
import { triangleAt as largeTriangleAt } from '../../shaders/raster/large-depths.wgsl';
import { prepareCutOuts } from '../../shaders/raster/prepare-cut-outs.wgsl';
import { rasterBins } from '../../shaders/raster/raster-bins.wgsl';
import { rasterSpills } from '../../shaders/raster/raster-spills.wgsl';
import { rasterTiny } from '../../shaders/raster/raster-tiny.wgsl';
import { clipPlanes } from '../../shaders/raster/sample-tests.wgsl';
import { setUpLarge } from '../../shaders/raster/set-up-large.wgsl';
import { triangleAt as smallTriangleAt } from '../../shaders/raster/small-depths.wgsl';
import smallTriangle from '../../shaders/raster/small-triangle.wgsl';
import split, { splitTriangles } from '../../shaders/raster/split-triangles.wgsl';
import { writeIds } from '../../shaders/raster/write-ids.wgsl';
import { isSwiftShader } from '../gpu/device.ts';
import { type Call, call } from '../gpu/shader.ts';
import { clipCrossingTriangles } from './clip.ts';
import type { Passes } from './passes.ts';
import { binCountOf, type Queue } from './queues.ts';
import type { View } from './view.ts';

/** A view's nearest depth and id at each sample. The ids hold until another layer is culled. */
export interface VisibilityBuffer {
  buffer: GPUBuffer;
  view: View;
  /** Functions of sample-tests.wgsl that a sample must pass, in this order. */
  tests: Call[];
  /** Whether the view's clip planes are tested first. */
  isClipped: boolean;
  hasIds: boolean;
}

/** Defines the `keepsSample` that a rasterizer asks. A test that is not linked costs nothing. */
export function sampleTester(tests: Call[]): Call[] {
  const condition = tests.map(({ fn }) => `${fn.name}(point, id)`).join(' && ') || 'true';
  const source = `\nfn keepsSample(point: vec3f, id: u32) -> bool { return ${condition}; }\n`;
  const shader = { name: 'keeps-sample', source, includes: [], bindings: [], structs: {}, constants: {} };
  return [{ fn: { name: 'keepsSample', shader, bindings: [], overrides: [] } }, ...tests];
}

function testsOf({ view, tests, isClipped }: VisibilityBuffer): Call[] {
  return isClipped ? [call(clipPlanes, { reads: { view } }), ...tests] : tests;
}

export function sampleTestsOf(visibility: VisibilityBuffer): Call[] {
  return sampleTester(testsOf(visibility));
}

function needsSecondPass(passes: Passes, { hasIds }: VisibilityBuffer): boolean {
  return hasIds && passes.resources.atomics === '32-bit';
}

function atomicLinks(passes: Passes, visibility: VisibilityBuffer, constants = {}): Call[] {
  const EXCHANGES = isSwiftShader(passes.resources.memory.device);
  const writer =
    visibility.hasIds && passes.resources.atomics === '64-bit'
      ? call(writeDepth64, { writes: { visibility } })
      : call(writeDepth32, { writes: { visibility }, constants: { ...constants, EXCHANGES } });
  return [writer, ...sampleTestsOf(visibility)];
}

/** Runs a rasterizer whose samples meet in atomics. If those have no room for ids, it runs again for them. */
export function drawByAtomics(
  passes: Passes,
  visibility: VisibilityBuffer,
  draw: (links: Call[]) => void,
): void {
  const runs = needsSecondPass(passes, visibility) ? [{ RESETS_IDS: true }, { IS_SECOND_RUN: true }] : [{}];
  for (const constants of runs) draw(atomicLinks(passes, visibility, constants));
}

/** Draws the triangles that culling has queued for the batch. The large ones go first, since they hide the most. */
export function rasterTriangles(
  passes: Passes,
  visibility: VisibilityBuffer,
  screenVertices: GPUBuffer,
): void {
  const { view } = visibility;
  const { visibleClusters, smallTriangles, otherTriangles, crossingTriangles, largeTriangles } =
    passes.queues;
  const batch = { view, visibleClusters, screenVertices };
  const constants = { HAS_SLOPE_BIAS: view.slopeScale !== 0 };

  passes.dispatch(otherTriangles, setUpLarge, {
    reads: { ...batch, otherTriangles },
    writes: { largeTriangles, crossingTriangles },
    constants,
  });
  clipCrossingTriangles(passes, view, screenVertices);
  const cutOuts = view.totals.objectsWithCutOuts > 0 ? rasterSmallCutOuts(passes, visibility) : undefined;
  rasterLargeTriangles(passes, visibility, { cutOuts });

  const compactTriangles = compactTrianglesFor(passes, smallTriangles);
  drawByBins(passes, visibility, call(smallTriangleAt, { reads: { compactTriangles } }), {}, (bins) =>
    passes.dispatch(smallTriangles, binSmall, {
      reads: { ...batch, smallTriangles },
      writes: { ...bins, compactTriangles },
      constants,
    }),
  );

  rasterTinyTriangles(passes, visibility, screenVertices);
}

function compactTrianglesFor({ resources }: Passes, { buffer, capacity }: Queue): GPUBuffer {
  return resources.memory.growing(
    `compact ${buffer.label}`,
    smallTriangle.structs.CompactTriangle.size,
    capacity,
  );
}

/** Returns the cut-outs of all `largeTriangles`. */
function rasterSmallCutOuts(passes: Passes, visibility: VisibilityBuffer): GPUBuffer {
  const { view } = visibility;
  const { largeTriangles, candidates, visibleClusters } = passes.queues;
  const { heap, objects, objectViews, materials } = passes.scene;
  const cutOuts = passes.resources.memory.growing(
    'cut-outs',
    cutOut.structs.CutOut.size,
    largeTriangles.capacity,
  );
  const CASTS_SHADOW = !!view.solidOpacity;
  passes.dispatch(largeTriangles, prepareCutOuts, {
    reads: { view, largeTriangles, candidates, visibleClusters, heap, objects, objectViews, materials },
    writes: { cutOuts },
    constants: { CASTS_SHADOW, STREAMS_IMAGES: CASTS_SHADOW && !!passes.streamed?.imageRequests },
  });
  const compactTriangles = compactTrianglesFor(passes, largeTriangles);
  drawByBins(
    passes,
    visibility,
    call(smallTriangleAt, { reads: { compactTriangles } }),
    { cutOuts },
    (bins) =>
      passes.dispatch(largeTriangles, binSmallCutOuts, {
        reads: { view, cutOuts },
        writes: { ...bins, compactTriangles, largeTriangles },
      }),
  );
  return cutOuts;
}

interface BinOptions {
  cutOuts?: GPUBuffer;
  GROWTH_SUBPIXELS?: number;
}

/** Cuts `largeTriangles` into tiles, and draws those. */
export function rasterLargeTriangles(
  passes: Passes,
  visibility: VisibilityBuffer,
  options: BinOptions,
): void {
  const { view } = visibility;
  const { GROWTH_SUBPIXELS = 0 } = options;
  const { largeTriangles, regions, patches, tiles } = passes.queues;
  let input = largeTriangles;
  for (const [level, output] of [regions, patches, tiles].entries()) {
    const OUTPUT_SIZE = queuesShader.constants.TILE_SIZE * split.constants.SPLITS_PER_SIDE ** (2 - level);
    if (output !== tiles && OUTPUT_SIZE >= Math.max(view.grid.width, view.grid.height)) continue;
    passes.dispatch(input, splitTriangles, {
      reads: { view, largeTriangles, inputSquares: input },
      writes: { outputSquares: output },
      constants: { INPUT_QUEUE: input.number, OUTPUT_QUEUE: output.number, OUTPUT_SIZE, GROWTH_SUBPIXELS },
    });
    input = output;
  }
  drawByBins(passes, visibility, call(largeTriangleAt, { reads: { largeTriangles } }), options, (bins) =>
    passes.dispatch(tiles, binTiles, {
      reads: { view, tiles },
      writes: { ...bins, largeTriangles },
      constants: { GROWTH_SUBPIXELS },
    }),
  );
}

function binsOf({ resources }: Passes, { memory, grid }: View): GPUBuffer {
  const planeBytes = binCountOf(grid) * binsShader.structs.BinEntry.size;
  const planes = Math.min(
    binsShader.constants.BIN_CAPACITY + 1,
    Math.max(2, Math.floor(resources.queues.binBytes / planeBytes)),
  );
  return memory.storage('bins', planes * planeBytes);
}

/** Draws what `fill` lists in the bins, and then what they had no room for. `triangles` says what the lists refer to. */
function drawByBins(
  passes: Passes,
  visibility: VisibilityBuffer,
  triangles: Call,
  { cutOuts, GROWTH_SUBPIXELS = 0 }: BinOptions,
  fill: (writes: { bins: GPUBuffer; usedBins: Queue; spills: Queue }) => void,
): void {
  const { view } = visibility;
  const { usedBins, spills } = passes.queues;
  const { linearAtlas, srgbAtlas, atlasSampler } = passes.scene;
  const bins = binsOf(passes, view);
  const tests = testsOf(visibility);
  const reads = { view, cutOuts, linearAtlas, srgbAtlas, atlasSampler };
  const STREAMS_IMAGES = !!cutOuts && !!passes.streamed?.imageRequests;
  const constants = { STREAMS_IMAGES, HAS_CUT_OUTS: !!cutOuts, HAS_TESTS: !!cutOuts || tests.length > 0 };

  passes.beginBins();
  fill({ bins, usedBins, spills });
  passes.dispatch(usedBins, rasterBins, {
    reads: { ...reads, usedBins },
    writes: { bins, ownSamples: visibility },
    constants: { ...constants, COUNTS_SAMPLES: tests.some(({ writes }) => writes) },
    links: [triangles, ...sampleTester(tests)],
  });
  drawByAtomics(passes, visibility, (links) =>
    passes.dispatch(spills, rasterSpills, {
      reads: { ...reads, spills },
      constants: { ...constants, GROWTH_SUBPIXELS },
      links: [triangles, ...links],
    }),
  );
}

/** They are too many to draw twice, so the 32-bit path lists their samples, and writes the ids from that list. */
function rasterTinyTriangles(passes: Passes, visibility: VisibilityBuffer, screenVertices: GPUBuffer): void {
  const { view } = visibility;
  const { visibleClusters, tinyTriangles, fragments, tiedFragments } = passes.queues;
  const LEAVES_IDS = needsSecondPass(passes, visibility);
  passes.dispatch(tinyTriangles, rasterTiny, {
    reads: { view, visibleClusters, screenVertices, tinyTriangles },
    writes: { fragments: LEAVES_IDS ? fragments : undefined },
    constants: { HAS_SLOPE_BIAS: view.slopeScale !== 0, LEAVES_IDS },
    links: atomicLinks(passes, visibility),
  });
  if (!LEAVES_IDS) return;
  for (const SETTLES_TIES of [false, true]) {
    passes.dispatch(SETTLES_TIES ? tiedFragments : fragments, writeIds, {
      reads: { fragments },
      writes: { visibility, tiedFragments },
      constants: { SETTLES_TIES },
    });
  }
}
