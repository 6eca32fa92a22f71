import { createMesh, type Mesh, type Scene, type SceneNode } from 'zmin';
import { around, polar, TURN } from './outlines.ts';
import * as parts from './parts.ts';
import type { Solid } from './solids.ts';

const { BEARING, KEY_SEATS, TEETH } = parts;

const COLORS = {
  casing: '#4f86b8',
  ring: '#9aa7b4',
  sun: '#e2673f',
  planet: '#e5b04c',
  carrier: '#5aa58a',
  steel: '#cfd6dd',
  bronze: '#b9773f',
  fastener: '#6d7783',
};

function meshOf(solid: Solid): Promise<Mesh> {
  return createMesh(solid, { creaseAngleDegrees: 25, levelsOfDetail: false });
}

/** Turns a part round its own axis by `spin`, and moves it to polar coordinates about the gearbox's. */
function placed(radius: number, angle: number, z = 0, spin = 0): number[] {
  const [cosine, sine] = polar(1, spin);
  return [cosine, sine, 0, 0, -sine, cosine, 0, 0, 0, 0, 1, 0, ...polar(radius, angle), z, 1];
}

/** A planet at this angle has rolled there inside the ring, from +x, where its tooth is in the ring's gap. */
function planetSpin(angle: number): number {
  return angle * (1 - TEETH.ring / TEETH.planet);
}

/** With an even number of teeth, that planet on +x would also point a tooth at the sun, which has turned since. */
function sunSpin(): number {
  return TURN / TEETH.sun / 2 + parts.PLANET_ANGLES[0] * (1 + TEETH.ring / TEETH.sun);
}

async function addPart(parent: SceneNode, name: string, solid: Solid, color: string): Promise<void> {
  parent.add(await meshOf(solid), { name, color });
}

async function addCarrier(gearbox: SceneNode): Promise<void> {
  const group = gearbox.addGroup({ name: 'planet carrier', explode: 0 });
  await addPart(group, 'carrier', parts.carrier(), COLORS.carrier);
  const [gear, bush, pin] = await Promise.all([parts.planetGear(), parts.bush(), parts.pin()].map(meshOf));
  parts.PLANET_ANGLES.forEach((angle, i) => {
    const transform = placed(parts.PLANET_ORBIT, angle, 0, planetSpin(angle));
    group.add(gear, { name: `planet gear ${i + 1}`, color: COLORS.planet, transform });
    group.add(bush, { name: `bush ${i + 1}`, color: COLORS.bronze, transform });
    group.add(pin, { name: `pin ${i + 1}`, color: COLORS.steel, transform });
  });
}

async function addShafts(gearbox: SceneNode): Promise<void> {
  for (const [name, shaft, seats] of [
    ['input', parts.inputShaft(), ['input', 'sun']],
    ['output', parts.outputShaft(), ['output', 'carrier']],
  ] as const) {
    const group = gearbox.addGroup({ name, explode: 0 });
    await addPart(group, `${name} shaft`, shaft, COLORS.steel);
    for (const seat of seats) await addPart(group, `${seat} key`, parts.key(KEY_SEATS[seat]), COLORS.bronze);
  }
}

async function addBearings(gearbox: SceneNode): Promise<void> {
  const [outer, inner, ball] = await Promise.all(
    [parts.race('outer'), parts.race('inner'), parts.ball()].map(meshOf),
  );
  for (const [end, z] of Object.entries({ input: 39.5, output: -75.5 })) {
    const name = `${end} bearing`;
    const group = gearbox.addGroup({ name, transform: placed(0, 0, z), color: COLORS.steel, explode: 0 });
    group.add(outer, { name: `${name} outer ring` });
    group.add(inner, { name: `${name} inner ring` });
    around(BEARING.balls, TURN / 4).forEach((angle, i) => {
      const transform = placed(BEARING.ballCircle, angle);
      group.add(ball, { name: `${name} ball ${i + 1}`, color: COLORS.planet, transform });
    });
  }
}

async function addFasteners(gearbox: SceneNode): Promise<void> {
  for (const [name, solid] of Object.entries({
    bolt: parts.bolt(),
    washer: parts.washer(),
    nut: parts.nut(),
  })) {
    const mesh = await meshOf(solid);
    // Washers and nuts leave along the axis. A bolt would drag its head through the cover, so it moves outwards.
    const explode = name === 'bolt' ? undefined : 0;
    const group = gearbox.addGroup({ name: `${name}s`, color: COLORS.fastener, explode });
    parts.BOLT_ANGLES.forEach((angle, i) => {
      group.add(mesh, { name: `${name} ${i + 1}`, transform: placed(parts.BOLT_CIRCLE, angle, 0, angle) });
    });
  }
}

/**
 * Adds a planetary gearbox of named, coloured, closed solids, and returns its root. It is about 200 mm each
 * way, round the z axis, with its open side towards +z. An `explode` of 0 to 2 on the root takes it apart.
 *
 * @example
 * const gearbox = await addAssembly(scene);
 * gearbox.explode = 1.5;
 */
export async function addAssembly(parent: Scene | SceneNode): Promise<SceneNode> {
  const gearbox = parent.addGroup({ name: 'planetary gearbox' });
  await addPart(gearbox, 'housing', parts.housing(), COLORS.casing);
  await addPart(gearbox, 'ring gear', parts.ringGear(), COLORS.ring);
  await addPart(gearbox, 'cover', parts.cover(), COLORS.casing);
  await addPart(gearbox, 'sun gear', parts.sunGear(sunSpin()), COLORS.sun);
  for (const add of [addCarrier, addShafts, addBearings, addFasteners]) await add(gearbox);
  return gearbox;
}
