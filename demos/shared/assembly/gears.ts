import { around, type Outline, polar, TURN } from './outlines.ts';

/** The pitch diameter for each tooth, in millimetres. */
const MODULE = 2.5;
const PRESSURE_ANGLE = (20 * Math.PI) / 180;
/** Each tooth is this much thinner than half the pitch. */
const PLAY = 0.06 * MODULE;
const FLANK_STEPS = 5;

export function pitchRadius(teeth: number): number {
  return (MODULE * teeth) / 2;
}

function involute(angle: number): number {
  return Math.tan(angle) - angle;
}

/** Involute teeth between two radii, the first of them centred on +x. Below the base circle a flank is radial. */
function toothed(teeth: number, root: number, tip: number, extraThickness: number): Outline {
  const base = pitchRadius(teeth) * Math.cos(PRESSURE_ANGLE);
  const atBase = (TURN / teeth + (2 * extraThickness) / pitchRadius(teeth)) / 4 + involute(PRESSURE_ANGLE);
  const start = Math.max(root, base);
  const radii = Array.from({ length: FLANK_STEPS + 1 }, (_, i) => start + ((tip - start) * i) / FLANK_STEPS);
  const flank = (root < base ? [root, ...radii] : radii).map((radius) => ({
    radius,
    halfAngle: atBase - involute(Math.acos(Math.min(1, base / radius))),
  }));
  return around(teeth).flatMap((angle) => [
    ...flank.map(({ radius, halfAngle }) => polar(radius, angle - halfAngle)),
    ...flank.toReversed().map(({ radius, halfAngle }) => polar(radius, angle + halfAngle)),
  ]);
}

/** A spur gear, with a tooth on +x. */
export function externalTeeth(teeth: number): Outline {
  return toothed(teeth, pitchRadius(teeth) - 1.25 * MODULE, pitchRadius(teeth) + MODULE, -PLAY);
}

/** The opening of a ring gear, with a gap on +x. Its teeth are stubbed, to clear the roots of a small planet. */
export function internalTeeth(teeth: number): Outline {
  return toothed(teeth, pitchRadius(teeth) - 0.8 * MODULE, pitchRadius(teeth) + 1.25 * MODULE, PLAY);
}
