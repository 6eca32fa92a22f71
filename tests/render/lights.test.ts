import { describe, expect, it } from 'vitest';
import { lightSettings } from '../../src/render/options/light-settings.ts';
import { clipSpaceOf } from '../../src/viewing/clip-space.ts';
import { identity, perspective } from '../reference/matrices.ts';

const projection = perspective({ fovYDegrees: 60, aspect: 1, near: 1, far: 9 });
const settingsOf = (options) => lightSettings(options, clipSpaceOf({ view: identity(), projection }));
const spot = { type: 'spot', position: [0, 0, 0], direction: [0, 0, -1] };

describe('lights', () => {
  it.each([
    [{}, 1],
    [{ headlight: 0 }, 0],
    [{ ambient: 0.5 }, 0],
    [{ lights: [] }, 0],
    [{ lights: [spot], studioLight: 0.3 }, 0.3],
  ])('%j leave a studio light of %f', (options, studioLight) => {
    expect(settingsOf(options).studioLight).toBe(studioLight);
  });

  it('that are ambient add up, and do not count towards the limit', () => {
    const lights = [...Array(64).fill(spot), { type: 'ambient', color: 'red', intensity: 0.5 }];
    expect(settingsOf({ lights, ambient: 0.25 }).ambient).toEqual([0.75, 0.25, 0.25]);
  });

  it.each([
    [spot, /^lights must be a list/],
    [[null], /^lights\[0\].type must be one of ambient, directional, point, spot/],
    [[{ type: 'point' }], /^lights\[0\].position must have 3 numbers/],
    [[{ type: 'directional', direction: [0, 0, 0] }], /^lights\[0\].direction must not be the zero vector/],
    [[spot, { ...spot, intensity: -1 }], /^lights\[1\].intensity must be at least 0/],
    [[{ ...spot, range: 0 }], /^lights\[0\].range must be greater than 0/],
    [[{ ...spot, innerAngleDegrees: 50 }], /^lights\[0\].innerAngleDegrees must be from 0 to 45/],
    [[{ ...spot, space: 'view' }], /^lights\[0\].space must be one of world, camera/],
    [Array(65).fill(spot), /^lights has 65 that are not ambient, but the limit is 64/],
  ])('are checked: %#', (lights, message) => {
    expect(() => settingsOf({ lights })).toThrow(message);
  });
});
