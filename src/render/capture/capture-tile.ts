// Draws and reads a part of a picture. Each frame and its reads are asked for at once, so many may be under way.

import { mat4d } from 'wgpu-matrix';
import { ZminError } from '../../errors.ts';
import type { Size } from '../../gpu/image.ts';
import { subtree } from '../../scene/graph-node.ts';
import { Scene } from '../../scene/scene.ts';
import type { SceneNode } from '../../scene/scene-node.ts';
import { isEmpty } from '../../viewing/bounds.ts';
import { times } from '../../viewing/matrix.ts';
import type { PictureOptions, View } from '../options/view-options.ts';
import type { Renderer } from '../renderer.ts';
import { Lens } from './lens.ts';
import { type MapName, type PictureRegion, regionOf } from './region.ts';
import { halvesOf, type Tile, tilesOf } from './tiles.ts';

export interface PictureOrder {
  /** Of the whole picture. */
  size: Size;
  options: View & PictureOptions;
  /** As `checkedDistortion` gives it. */
  distortion?: number[];
  maps: MapName[];
  /** Whether `unhiddenAreas` are wanted. That needs the mask. */
  measuresUnhidden?: boolean;
}

/** A scene, and what its mask counts. Left out, that is each object by its `id`. */
export interface Subject {
  scene: Scene;
  objects?: readonly SceneNode[];
}

function maskOf(ids: Int32Array, objects: Subject['objects']): Uint32Array {
  const numbers = new Map(
    objects?.flatMap((node, i) => Array.from(subtree(node), ({ id }) => [id, i + 1] as const)),
  );
  const mask = new Uint32Array(ids.length / 2);
  for (let i = 0; i < mask.length; i++)
    if (ids[2 * i] >= 0) mask[i] = objects ? (numbers.get(ids[2 * i]) ?? 0) : ids[2 * i] + 1;
  return mask;
}

/** Where the pages of baked models do not fit the budget, or a lens's samples the GPU, it draws each half by itself. */
async function drawTile(
  renderer: Renderer,
  subject: Subject,
  order: PictureOrder,
  tile: Tile,
): Promise<PictureRegion> {
  const lens = order.distortion && new Lens(order.options, order.size, order.distortion);
  const area = lens?.sourceOf(tile.kept) ?? tile.drawn;
  const inHalves = async (why: string): Promise<PictureRegion> => {
    const regions: PictureRegion[] = [];
    for (const half of halvesOf(tile, order.size))
      regions.push(await drawTile(renderer, subject, order, half));
    if (regions.length > 0) return regionOf(tile.kept, regions);
    throw new ZminError('limit', `not even a few pixels of the picture fit ${why}`);
  };
  if (lens && tilesOf(area, 1, undefined, true).flat().length > 1) return inHalves('the GPU');

  const [{ width, height }, before] = [lens?.pinhole ?? order.size, [renderer.width, renderer.height]];
  renderer.resize(area.width, area.height);
  try {
    renderer.render(subject.scene, {
      ...(lens ?? order).options,
      viewport: { x: -area.x, y: -area.y, width, height },
    });
  } finally {
    renderer.resize(before[0], before[1]);
  }
  const wanted = new Set(lens ? Lens.needsOf(order.maps) : order.maps);
  const [{ streaming }, pixels, depth, positions, ids, normals] = await Promise.all([
    renderer.stats(),
    wanted.has('pixels') ? renderer.readPixels() : undefined,
    wanted.has('depth') ? renderer.readDepth() : undefined,
    wanted.has('positions') ? renderer.readPositions() : undefined,
    wanted.has('ids') || wanted.has('mask') ? renderer.readIds() : undefined,
    wanted.has('normals') ? renderer.readNormals() : undefined,
  ]);
  if (streaming?.isOverBudget)
    return inHalves(`the budget of ${streaming.budgetBytes / 1e6} MB: raise --memory-budget or --lod-error`);
  const mask = ids && wanted.has('mask') ? maskOf(ids, subject.objects) : undefined;
  const drawn = { area, pixels, depth, positions, ids: wanted.has('ids') ? ids : undefined, normals, mask };
  return lens ? lens.resample(drawn, tile.kept, order.maps) : regionOf(tile.kept, [drawn]);
}

/** In ndc: left, bottom, right and top. Lines and points reach a little beyond their bounds. */
function extentOnScreen({ bounds }: SceneNode, { size, options: { camera } }: PictureOrder): number[] {
  const clipFromWorld = mat4d.multiply(Array.from(camera.projection), Array.from(camera.view));
  const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) =>
    times(
      clipFromWorld,
      [0, 1, 2].map((axis) => ((i >> axis) & 1 ? bounds.max : bounds.min)[axis]),
    ),
  );
  if (isEmpty(bounds) || corners.some(([, , , w]) => w <= 0))
    return [-Infinity, -Infinity, Infinity, Infinity];
  const margins = [8 / size.width, 8 / size.height];
  return [-1, 1].flatMap((side) =>
    [0, 1].map(
      (axis) =>
        side * (Math.max(...corners.map((corner) => (side * corner[axis]) / corner[3])) + margins[axis]),
    ),
  );
}

/** Draws the objects again, as many at a time as cannot hide one another. */
async function unhiddenAreasOf(
  renderer: Renderer,
  { scene, objects }: Subject,
  order: PictureOrder,
  tile: Tile,
  mask: Uint32Array,
): Promise<Uint32Array> {
  const numbered = new Map(
    objects ? objects.map((node, i) => [i + 1, node]) : scene.objects.map((node) => [node.id + 1, node]),
  );
  const areas = new Uint32Array(([...numbered.keys()].at(-1) ?? 0) + 1);
  // An area that stays 0 stands for the visible one.
  if (scene.objects.length === 1) return areas;
  const isWhole = tile.kept.width === order.size.width && tile.kept.height === order.size.height;
  const seen = isWhole && new Set(mask);

  const rounds: { number: number; node: SceneNode; extent: number[] }[][] = [];
  for (const [number, node] of numbered) {
    if (seen && !seen.has(number)) continue;
    const extent = extentOnScreen(node, order);
    const isApart = ({ extent: other }: { extent: number[] }): boolean =>
      [0, 1].some((axis) => extent[axis] > other[axis + 2] || other[axis] > extent[axis + 2]);
    const round = rounds.find((members) => members.every(isApart)) ?? rounds[rounds.push([]) - 1];
    round.push({ number, node, extent });
  }

  for (const round of rounds) {
    const alone = new Scene();
    const groups = round.map(({ node }) => {
      const group = alone.addGroup();
      for (const { state, mesh, world, inherited } of objects ? subtree(node) : [node])
        if (state && mesh) group.add(mesh, { transform: world, opacity: inherited.opacity });
      return group;
    });
    const options = { ...order.options, look: 'plain', samples: 1, layers: undefined } as const;
    const drawn = await drawTile(
      renderer,
      { scene: alone, objects: groups },
      { ...order, options, maps: ['mask'] },
      tile,
    );
    for (const place of drawn.mask as Uint32Array) if (place > 0) areas[round[place - 1].number]++;
  }
  return areas;
}

export async function captureTile(
  renderer: Renderer,
  subject: Subject,
  order: PictureOrder,
  tile: Tile,
): Promise<PictureRegion> {
  const region = await drawTile(renderer, subject, order, tile);
  if (order.measuresUnhidden && region.mask)
    region.unhiddenAreas = await unhiddenAreasOf(renderer, subject, order, tile, region.mask);
  return region;
}
