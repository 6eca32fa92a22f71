import clipPlanes from '../../shaders/sample-tests/clip-planes.wgsl';
import countOverdraw from '../../shaders/sample-tests/count-overdraw.wgsl';
import earlierDepth from '../../shaders/sample-tests/earlier-depth.wgsl';
import atomics32 from '../../shaders/shared/atomics-32.wgsl';
import atomics64 from '../../shaders/shared/atomics-64.wgsl';
import type { Shader } from '../gpu/shader.ts';
import type { LayerSettings } from '../scene/picture-settings.ts';
import type { Frame } from './frame.ts';

// A feature that is off is compiled out of the shaders, so a frame pays only for what it uses.

function hasClipPlanes({ settings }: LayerSettings): boolean {
  return settings.clipPlanes.length + settings.cutaway.length > 0;
}

export function variantOf(layer: LayerSettings, testsOcclusion: boolean): Frame['variant'] {
  const { style, lodError, fog, depthCue, cullingTests } = layer.settings;
  return {
    USES_LEVELS: lodError > 0,
    PREDICTS_OCCLUSION: testsOcclusion,
    HAS_CLIP_PLANES: hasClipPlanes(layer),
    HAS_SLOPE_BIAS: layer.depth.slopeScale !== 0,
    TEST_OUTCODES: cullingTests.outcodes,
    TEST_SAMPLES: cullingTests.samples,
    HIDES_LINES: style !== 'wire',
    FADES: fog !== undefined || depthCue !== undefined,
  };
}

/** Each by the name of its function, in the order in which they are asked. */
const SAMPLE_TESTS = { clipPlanes, earlierDepth, countOverdraw };

/** A module whose `keepsSample` a rasterizer asks before each atomic. */
export function sampleTestsOf(layer: LayerSettings, testsEarlierDepth: boolean): Shader {
  const isOn: Record<keyof typeof SAMPLE_TESTS, boolean> = {
    clipPlanes: hasClipPlanes(layer),
    earlierDepth: testsEarlierDepth,
    countOverdraw: layer.settings.colorBy === 'overdraw',
  };
  const tests = Object.entries(SAMPLE_TESTS).filter(([name]) => isOn[name as keyof typeof isOn]);
  const condition = tests.map(([name]) => `${name}(point, id)`).join(' && ') || 'true';
  return {
    name: `tests(${tests.map(([name]) => name)})`,
    source: `\nfn keepsSample(point: vec3f, id: u32) -> bool { return ${condition}; }\n`,
    includes: tests.map(([, shader]) => shader),
    bindings: [],
    overrides: [],
    structs: {},
    constants: {},
  };
}

/** What a rasterizer of triangles is linked with. */
export function sampleWriter({ atomics, sampleTests }: Frame): Shader[] {
  return [atomics === '64-bit' ? atomics64 : atomics32, sampleTests];
}
