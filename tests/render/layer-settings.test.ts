import { describe, expect, it } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { pictureSettings } from '../../src/render/options/picture-settings.ts';
import { lookAt, orthographic, perspective } from '../reference/matrices.ts';
import { box } from '../reference/shapes.ts';

const scene = new Scene();
scene.add(await createMesh(box([2, 4, 6])));
const projection = perspective({ fovYDegrees: 60, aspect: 1, near: 0.1, far: 100 });
const camera = { view: lookAt([0, 0, 10], [0, 0, 0], [0, 1, 0]), projection };
const settingsOf = (options) =>
  pictureSettings(scene, { camera, ...options }, 100, 100).views[0].otherLayers.settings;
const area = { x: 0, y: 0, width: 10, height: 10 };

describe('layerSettings', () => {
  it('fills in the defaults, also for options that are given as undefined', () => {
    const defaults = {
      cull: 'none',
      style: 'shaded',
      shading: 'smooth',
      lineWidthPixels: 1,
      fog: undefined,
      depthCue: undefined,
    };
    expect(settingsOf({})).toMatchObject(defaults);
    expect(settingsOf({ cull: undefined, style: undefined, cullingTests: undefined })).toMatchObject(
      defaults,
    );
  });

  it('keeps a zero that was asked for', () => {
    expect(settingsOf({ headlight: 0, ambient: 0, depthCue: { start: 0, minIntensity: 0 } })).toMatchObject({
      lighting: { studioLight: 0, headlight: 0, ambient: [0, 0, 0] },
      depthCue: { start: 0, minIntensity: 0 },
    });
  });

  it.each([
    ['wire', 'black', 1],
    ['wire', 'white', 0],
    ['hidden-line', 'navy', 1],
    ['hidden-line', 'transparent', 0],
    ['shaded-wire', 'black', 0],
  ])('gives %s on %s lines of brightness %i', (style, background, value) => {
    expect(settingsOf({ style, background }).lineColor).toEqual([value, value, value, 1]);
  });

  it('cues the depth of wires unless told not to, over the range of the scene', () => {
    const fitted = { start: 7, end: 13, minIntensity: 0.2, maxIntensity: 1 };
    expect(settingsOf({ style: 'wire' }).depthCue).toEqual(fitted);
    expect(settingsOf({ depthCue: true }).depthCue).toEqual(fitted);
    expect(settingsOf({ depthCue: { end: 9 } }).depthCue).toEqual({ ...fitted, end: 9 });
    expect(settingsOf({ style: 'wire', depthCue: false }).depthCue).toBeUndefined();
  });

  it('starts a fitted depth cue at the eye under perspective, and behind it in a parallel view', () => {
    const view = lookAt([0, 0, 1], [0, 0, 0], [0, 1, 0]);
    const parallel = orthographic({ left: -1, right: 1, bottom: -1, top: 1, near: -9, far: 9 });
    const startWith = (projection) =>
      settingsOf({ camera: { view, projection }, depthCue: true }).depthCue.start;
    expect([startWith(projection), startWith(parallel)]).toEqual([0, -2]);
  });

  it.each([
    [{ camera: undefined }, /^camera is missing/],
    [{ camera: { view: camera.view } }, /^camera.projection must have 16 numbers/],
    [{ camera: { ...camera, view: Array(16).fill(0) } }, /^camera.view is singular/],
    [{ camera: { ...camera, projection: Array(16).fill(Infinity) } }, /^camera.projection\[0\] /],
    [{ cull: 'all' }, /^cull must be one of none, back, front, both, not "all"/],
    [{ style: 'toon' }, /^style must be one of/],
    [{ shading: true }, /^shading must be one of/],
    [{ lodError: -1 }, /^lodError must be at least 0/],
    [{ background: '#12' }, /^background is not a colour/],
    [{ lineColor: [1, 1] }, /^lineColor must be/],
    [{ headlight: Number.NaN }, /^headlight .* not NaN/],
    [{ ambient: '1' }, /^ambient .* not "1"/],
    [{ lineWidthPixels: 0 }, /^lineWidthPixels must be greater than 0/],
    [{ lineWidthPixels: 1000 }, /^lineWidthPixels must be from/],
    [{ fog: { start: 5 } }, /^fog.end /],
    [{ fog: { start: 5, end: 5 } }, /^fog.start \(5\) must be less than fog.end \(5\)/],
    [{ fog: { mode: 'exp' } }, /^fog.density /],
    [{ fog: { mode: 'exp2', density: -1 } }, /^fog.density must be at least 0/],
    [{ fog: { mode: 'mist' } }, /^fog.mode must be one of/],
    [{ depthCue: { start: 2, end: 1 } }, /^depthCue.start \(2\) must be less/],
    [{ depthCue: { minIntensity: 0.8, maxIntensity: 0.5 } }, /^depthCue.minIntensity must be from 0 to 0.5/],
    [{ frontFace: 'cw' }, /^frontFace must be one of/],
    [{ clipPlanes: [[0, 0, 0, 1]] }, /^clipPlanes\[0\] has no direction/],
    [{ clipPlanes: [1, 0, 0, 1] }, /^clipPlanes\[0\] must have 4 numbers/],
    [{ cutaway: [[1, 0, Number.NaN, 1]] }, /^cutaway\[0\]\[2\] /],
    [{ clipPlanes: Array(9).fill([1, 0, 0, 1]) }, /^clipPlanes has 9 planes, but the limit is 8/],
    [{ viewport: { ...area, width: 0 } }, /^viewport.width /],
    [{ viewport: { ...area, minDepth: 0.6, maxDepth: 0.5 } }, /^viewport.maxDepth /],
    [{ scissor: { ...area, x: Number.NaN } }, /^scissor.x /],
    [{ layers: [{ compare: '<' }] }, /^compare must be one of/],
    [{ layers: [{ depthRange: [0, 2] }] }, /^depthRange\[1\] /],
    [{ layers: [{ clearDepth: -1 }] }, /^clearDepth /],
    [{ within: {} }, /^within must be an object of the scene/],
    [{ views: [] }, /^views must be a list of at least one/],
  ])('refuses bad option %# with a line that names it', (options, message) => {
    expect(() => settingsOf(options)).toThrow(
      expect.objectContaining({
        name: 'ZminError',
        kind: 'argument',
        message: expect.stringMatching(message),
      }),
    );
  });

  it('refuses what is no scene', () => {
    expect(() => pictureSettings({ camera }, { camera }, 1, 1)).toThrow(/takes a Scene/);
  });
});
