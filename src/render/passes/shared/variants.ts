import atomics32 from '../../../../shaders/common/atomics-32.wgsl';
import atomics64 from '../../../../shaders/common/atomics-64.wgsl';
import capCoverage from '../../../../shaders/common/cap-coverage.wgsl';
import shade from '../../../../shaders/common/shade.wgsl';
import behindLastPeel from '../../../../shaders/sample-tests/behind-last-peel.wgsl';
import clipPlanes from '../../../../shaders/sample-tests/clip-planes.wgsl';
import countOverdraw from '../../../../shaders/sample-tests/count-overdraw.wgsl';
import earlierDepth from '../../../../shaders/sample-tests/earlier-depth.wgsl';
import type { Shader } from '../../../gpu/shader.ts';
import type { LayerSettings } from '../../options/picture-settings.ts';
import type { Frame, SampleTest } from './frame.ts';

// A feature that is off is compiled out of the shaders, so a frame pays only for what it uses.

function hasClipPlanes({ settings }: LayerSettings): boolean {
  return settings.clipPlanes.length + settings.cutaway.length > 0;
}

export function variantOf(layer: LayerSettings, testsOcclusion: boolean): Frame['variant'] {
  const { style, lodError, fog, depthCue, cullingTests } = layer.settings;
  return {
    TAKES_OPAQUE: true,
    TAKES_SEE_THROUGH: true,
    USES_LEVELS: lodError > 0,
    PREDICTS_OCCLUSION: testsOcclusion,
    HAS_CLIP_PLANES: hasClipPlanes(layer),
    HAS_SLOPE_BIAS: layer.depth.slopeScale !== 0,
    TEST_OUTCODES: cullingTests.outcodes,
    TEST_CONES_LATE: layer.settings.drawsFeatures && layer.settings.cull !== 'none',
    TEST_SAMPLES: cullingTests.samples,
    HIDES_LINES: style !== 'wire',
    HAS_LIGHTS: layer.settings.lighting.lights.length > 0,
    HAS_CUT_OUTS: false,
    SHOWS_HIDDEN: false,
    FADES: fog !== undefined || depthCue !== undefined,
  };
}

/** The overrides of `shade`. With materials, the smaller savings would not be worth more pipelines. */
export function shadingOf({ settings, totals }: Pick<Frame, 'settings' | 'totals'>): Frame['variant'] {
  const hasMaterials = totals.objectsWithMaterials > 0;
  return {
    SMOOTH: settings.shading === 'smooth' && (hasMaterials || totals.objectsWithNormals > 0),
    HAS_TURNED: hasMaterials || totals.turnedObjects > 0,
    HAS_MATERIALS: hasMaterials,
    HAS_TEXTURES: totals.objectsWithTextures > 0,
    HAS_LIGHTS: settings.lighting.lights.length > 0,
    HAS_PROJECTIVE: totals.projectiveObjects > 0,
    COLOR_BY: shade.constants[`COLOR_BY_${settings.colorBy.toUpperCase()}`],
  };
}

export function onlyOpaque(frame: Frame): Frame {
  if (frame.totals.seeThroughObjects === 0) return frame;
  return { ...frame, variant: { ...frame.variant, TAKES_SEE_THROUGH: false } };
}

export function onlySeeThrough(frame: Frame): Frame {
  return { ...frame, variant: { ...frame.variant, TAKES_OPAQUE: false } };
}

export function withCutOuts(frame: Frame): Frame {
  if (frame.totals.objectsWithCutOuts === 0) return frame;
  return { ...frame, variant: { ...frame.variant, HAS_CUT_OUTS: true } };
}

export function withHiddenLines(frame: Frame): Frame {
  const { hidden } = frame.settings.drawing;
  const lines = { HIDES_LINES: true, SHOWS_HIDDEN: !!hidden, HAS_DASHES: !!hidden?.gapPixels };
  return { ...frame, variant: { ...frame.variant, ...lines } };
}

/** More than snapping can open a seam by, and within the 1/64 pixel to which edges are exact. */
const CAP_GROWTH_SUBPIXELS = 2;

export function forCaps(frame: Frame): Frame {
  return {
    ...frame,
    variant: { ...frame.variant, HAS_SLOPE_BIAS: false, GROWTH_SUBPIXELS: CAP_GROWTH_SUBPIXELS },
  };
}

export function capWriter(frame: Frame): Shader[] {
  return [capCoverage, sampleTester({ ...frame, sampleTests: [] })];
}

const SAMPLE_TESTS: Record<SampleTest, Shader> = { clipPlanes, earlierDepth, behindLastPeel, countOverdraw };

export function sampleTestsOf(layer: LayerSettings, testsEarlierDepth: boolean): SampleTest[] {
  const tests: SampleTest[] = [];
  if (hasClipPlanes(layer)) tests.push('clipPlanes');
  if (testsEarlierDepth) tests.push('earlierDepth');
  if (layer.settings.colorBy === 'overdraw') tests.push('countOverdraw');
  return tests;
}

/** A module whose `keepsSample` a rasterizer asks before each atomic. */
export function sampleTester({ sampleTests }: Frame): Shader {
  const condition = sampleTests.map((name) => `${name}(point, id)`).join(' && ') || 'true';
  return {
    name: `tests(${sampleTests})`,
    source: `\nfn keepsSample(point: vec3f, id: u32) -> bool { return ${condition}; }\n`,
    includes: sampleTests.map((name) => SAMPLE_TESTS[name]),
    bindings: [],
    overrides: [],
    structs: {},
    constants: {},
  };
}

/** What a rasterizer of triangles is linked with. */
export function sampleWriter(frame: Frame): Shader[] {
  return [frame.atomics === '64-bit' ? atomics64 : atomics32, sampleTester(frame)];
}
