// Reads a file's animations. The model can do without them, so one that is broken costs only a warning.

import type { ModelAnimation } from '../choices.ts';
import type { ModelFile } from '../model-file.ts';
import { faultOf, isPlayed, type Motion, PATH_WIDTHS, type Path, type Track, valueAt } from '../motion.ts';
import type { Buffers } from './buffers.ts';
import { AccessorDecoder, floatsOf } from './decode-accessors.ts';
import type { Gltf, GltfAnimation } from './schema.ts';

const OUTPUT_TYPES = { translation: 'VEC3', rotation: 'VEC4', scale: 'VEC3', weights: 'SCALAR' } as const;

type NodeTrack = Track<keyof typeof OUTPUT_TYPES> & { node: number };

async function tracksOf(
  { channels, samplers }: GltfAnimation,
  animation: string,
  place: string,
  gltf: Gltf,
  buffers: Buffers,
  { report }: ModelFile,
): Promise<NodeTrack[]> {
  const accessors = new AccessorDecoder(gltf, buffers, report);
  for (const { input, output } of samplers) for (const index of [input, output]) await accessors.add(index);
  await accessors.decode();

  return channels.flatMap(({ sampler: number, target: { node, path: given } }, i) => {
    if (node === undefined || !Object.hasOwn(OUTPUT_TYPES, given)) return [];
    const path = given as NodeTrack['path'];
    const refuse = (cause: string): Error =>
      report.error(`ignored an animation: ${cause}`, { place: `${place}.channels[${i}]` });
    const { matrix, mesh = -1 } = gltf.nodes[node];
    if (!samplers[number]) throw refuse(`there is no sampler ${number}`);
    if (matrix && path !== 'weights') throw refuse('it moves a node that has a matrix');
    const { input, output, interpolation } = samplers[number];
    // Any number of channels may name the same keys.
    buffers.reserve(16 * (gltf.accessors[input].count + gltf.accessors[output].count), { place });
    const times = floatsOf(accessors.get(input, 'SCALAR'), 'SCALAR');
    const values = floatsOf(accessors.get(output, OUTPUT_TYPES[path]), OUTPUT_TYPES[path]);
    const track = { animation, isDefault: false, node, path, interpolation, times, values };
    const width =
      path === 'weights' ? (gltf.meshes[mesh]?.primitives[0]?.targets.length ?? 0) : PATH_WIDTHS[path];
    const fault = faultOf(track, width);
    if (fault) throw refuse(fault);
    return track;
  });
}

/** Poses the nodes of `gltf`, if a time is chosen. The motions are by node. */
export async function readAnimations(
  gltf: Gltf,
  buffers: Buffers,
  file: ModelFile,
): Promise<{ animations: ModelAnimation[]; motions: Map<number, Motion> }> {
  const durations = new Map<string, number>();
  const movedByDefault = new Set<string>();
  const all: NodeTrack[] = [];
  for (const [index, check] of (gltf.animations(file.report) ?? []).entries()) {
    const given = check(file.report);
    let name = given?.name || `${index}`;
    while (durations.has(name)) name += ` ${index}`;
    const tracks =
      given &&
      (await file.optional(() => tracksOf(given, name, `animations[${index}]`, gltf, buffers, file)));
    if (!tracks?.length) continue;
    durations.set(
      name,
      tracks.reduce((most, { times }) => Math.max(most, times[times.length - 1]), 0),
    );
    const isDefault = tracks.every(({ node, path }) => !movedByDefault.has(`${node} ${path}`));
    for (const track of tracks) {
      all.push({ ...track, isDefault });
      if (isDefault) movedByDefault.add(`${track.node} ${track.path}`);
    }
  }

  const motions = new Map<number, Motion>();
  for (const { node, ...track } of all.filter(({ path }) => path !== 'weights')) {
    const { translation, rotation, scale } = gltf.nodes[node];
    const motion = motions.get(node) ?? { rest: { translation, rotation, scale }, tracks: [] };
    motions.set(node, motion);
    motion.tracks.push(track as Track<Path>);
  }
  const { timeSeconds, animationName } = file.choices;
  for (const track of all)
    if (timeSeconds !== undefined && isPlayed(track, animationName))
      gltf.nodes[track.node][track.path] = valueAt(track, timeSeconds);
  return {
    animations: Array.from(durations, ([name, durationSeconds]) => ({ name, durationSeconds })),
    motions,
  };
}
