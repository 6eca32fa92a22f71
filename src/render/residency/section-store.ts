import { mat4d } from 'wgpu-matrix';
import depth from '../../../shaders/common/depth.wgsl';
import cap from '../../../shaders/overlay/cap.wgsl';
import feature from '../../../shaders/overlay/feature.wgsl';
import pens from '../../../shaders/overlay/pens.wgsl';
import setUpCaps from '../../../shaders/overlay/set-up-caps.wgsl';
import { valueAt } from '../../clipping/vertices.ts';
import { GrowingBuffer } from '../../gpu/buffers.ts';
import type { StructLayout } from '../../gpu/shader.ts';
import { StructArray, type StructValues } from '../../gpu/struct.ts';
import type { Sphere } from '../../mesh/cluster-bounds.ts';
import { withChanges } from '../../mesh/geometry.ts';
import { finestClusters, type GeometryPage, type PagedMesh, refine } from '../../mesh/pages.ts';
import { type Knives, regionWithin, storedBox, storedPlanes } from '../../mesh/sections/region.ts';
import { type CutFace, type Section, sectionOf } from '../../mesh/sections/section.ts';
import type { ObjectState } from '../../scene/scene.ts';
import type { Vector4 } from '../../viewing/matrix.ts';
import type { Residency } from './residency.ts';

const { CapTriangle } = setUpCaps.structs;
const { FeatureEdge } = feature.structs;
const { EMPTY } = depth.constants;

export interface Cut extends Knives {
  wantsCaps: boolean;
}

export interface StoredCap extends CutFace {
  slot: number;
  object: ObjectState;
}

type SectionBuffer = 'caps' | 'capTriangles' | 'cutEdges';

const NO_SECTION: Section = { lines: [], faces: [] };

const NO_PAGES = new Set<GeometryPage>();

interface KnownSection {
  section: Section;
  /** Of a baked mesh: the addresses of the pages that it was cut from. */
  pagesKey: string;
}

/** A baked mesh is cut as finely as the picture wants it. Away from the planes, its base is enough to close it. */
function pagesAlong(
  mesh: PagedMesh,
  planes: Vector4[],
  wanted: ReadonlySet<GeometryPage>,
): Set<GeometryPage> {
  const isCut = ([x, y, z, radius]: Sphere): boolean =>
    planes.some(
      (plane) => Math.abs(valueAt(plane, [x, y, z])) <= radius * Math.hypot(plane[0], plane[1], plane[2]),
    );
  return refine(mesh, (page) => wanted.has(page) && isCut(page.bound.sphere));
}

function sectionThrough(
  { mesh, transform }: ObjectState,
  cut: Cut,
  wanted: ReadonlySet<GeometryPage>,
  known: KnownSection | undefined,
): KnownSection {
  let { geometry } = mesh;
  if (known && !geometry.pages) return known;
  const worldFromStored = mat4d.translate([...transform], geometry.offset);
  const planes = storedPlanes(geometry, worldFromStored, cut);
  const { length } = cut.clipPlanes;
  const region = regionWithin(storedBox(geometry), {
    bounds: planes.slice(0, length),
    corner: planes.slice(length),
  });
  if (!region || region.bounds.length + region.corner.length === 0)
    return { section: NO_SECTION, pagesKey: '' };

  const pages = geometry.pages && pagesAlong(geometry.pages, planes, wanted);
  const pagesKey = `${Array.from(pages ?? [], ({ address }) => address)}`;
  if (known?.pagesKey === pagesKey) return known;
  if (pages) geometry = withChanges(geometry, { exact: finestClusters(pages, 'triangles') });
  return {
    section: sectionOf({ geometry, worldFromStored, region, planes, wantsCaps: cut.wantsCaps }),
    pagesKey,
  };
}

/** Where planes cut the objects of a layer. An object is cut anew only when it or a plane has changed. */
export class SectionStore {
  /** In rising precedence. */
  caps: StoredCap[] = [];
  capTriangleCount = 0;
  cutEdgeCount = 0;
  readonly #queue: GPUQueue;
  readonly #buffers: Record<SectionBuffer, GrowingBuffer>;
  #sections = new WeakMap<ObjectState, KnownSection>();
  #cutKey = '';
  #objectsKey = '';

  constructor(device: GPUDevice) {
    this.#queue = device.queue;
    this.#buffers = {
      caps: new GrowingBuffer(device, 'caps', cap.structs.Cap.size, EMPTY - depth.constants.FIRST_CAP_ID),
      capTriangles: new GrowingBuffer(device, 'triangles of caps', CapTriangle.size),
      cutEdges: new GrowingBuffer(device, 'cut edges', FeatureEdge.size),
    };
  }

  get bindings(): Record<SectionBuffer, GPUBuffer> {
    const { caps, capTriangles, cutEdges } = this.#buffers;
    return { caps: caps.buffer, capTriangles: capTriangles.buffer, cutEdges: cutEdges.buffer };
  }

  /** `wanted` is given if the layer has baked meshes. */
  update(
    objects: Pick<Residency, 'layers' | 'states'>,
    layer: number,
    cut: Cut,
    wanted?: ReadonlySet<GeometryPage>,
  ): void {
    const [cutKey, objectsKey] = [JSON.stringify(cut), `${layer} ${objects.layers[layer].revision}`];
    if (cutKey === this.#cutKey && objectsKey === this.#objectsKey && !wanted) return;
    if (cutKey !== this.#cutKey) this.#sections = new WeakMap();
    [this.#cutKey, this.#objectsKey] = [cutKey, ''];

    const edges: StructValues[] = [];
    const caps: StoredCap[] = [];
    objects.states.forEach((object, slot) => {
      if (object?.layer !== layer || object.mesh.geometry.drawnTriangleCount === 0) return;
      const known = sectionThrough(object, cut, wanted ?? NO_PAGES, this.#sections.get(object));
      this.#sections.set(object, known);
      const { section } = known;
      for (const [start, end] of section.lines)
        edges.push({ start, slot, end, pen: pens.constants.PEN_CUT, id: EMPTY });
      for (const face of section.faces) caps.push({ ...face, slot, object });
    });
    // Where both are in one line of sight, a clip plane's cap is nearer than the cutaway's.
    const nearness = ({ knife }: CutFace): number => Number(knife < cut.clipPlanes.length);
    this.caps = caps.sort((a, b) => nearness(a) - nearness(b) || b.area - a.area || b.slot - a.slot);
    const triangles = caps.flatMap(({ polygons }, number) =>
      polygons.flatMap(([a, ...rest]) => rest.slice(1).map((c, i) => ({ a, cap: number, b: rest[i], c }))),
    );
    this.capTriangleCount = this.#write('capTriangles', CapTriangle, triangles);
    this.cutEdgeCount = this.#write('cutEdges', FeatureEdge, edges);
    this.#objectsKey = objectsKey;
  }

  /** These hold a cap's look, and so are written for each frame. */
  writeCaps(valuesOf: (cap: StoredCap) => StructValues): void {
    this.#write('caps', cap.structs.Cap, this.caps.map(valuesOf));
  }

  destroy(): void {
    for (const buffer of Object.values(this.#buffers)) buffer.destroy();
  }

  #write(name: SectionBuffer, layout: StructLayout, items: StructValues[]): number {
    this.#buffers[name].reserve(items.length);
    const structs = new StructArray(layout, items.length);
    for (const [i, values] of items.entries()) structs.set(values, i);
    this.#queue.writeBuffer(this.#buffers[name].buffer, 0, structs.bytes);
    return items.length;
  }
}
