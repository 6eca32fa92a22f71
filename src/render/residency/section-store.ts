import { mat4d } from 'wgpu-matrix';
import depth from '../../../shaders/common/depth.wgsl';
import cap from '../../../shaders/overlay/cap.wgsl';
import feature from '../../../shaders/overlay/feature.wgsl';
import pens from '../../../shaders/overlay/pens.wgsl';
import setUpCaps from '../../../shaders/overlay/set-up-caps.wgsl';
import { GrowingBuffer } from '../../gpu/buffers.ts';
import type { StructLayout } from '../../gpu/shader.ts';
import { StructArray, type StructValues } from '../../gpu/struct.ts';
import { type Knives, regionWithin, storedBox, storedPlanes } from '../../mesh/sections/region.ts';
import { type CutFace, type Section, sectionOf } from '../../mesh/sections/section.ts';
import type { ObjectState } from '../../scene/scene.ts';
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

function sectionThrough({ mesh: { geometry }, transform }: ObjectState, cut: Cut): Section {
  const worldFromStored = mat4d.translate([...transform], geometry.offset);
  const planes = storedPlanes(geometry, worldFromStored, cut);
  const { length } = cut.clipPlanes;
  const region = regionWithin(storedBox(geometry), {
    bounds: planes.slice(0, length),
    corner: planes.slice(length),
  });
  return region
    ? sectionOf({ geometry, worldFromStored, region, planes, wantsCaps: cut.wantsCaps })
    : NO_SECTION;
}

/** Where planes cut the objects of a layer. An object is cut anew only when it or a plane has changed. */
export class SectionStore {
  /** In rising precedence. */
  caps: StoredCap[] = [];
  capTriangleCount = 0;
  cutEdgeCount = 0;
  readonly #queue: GPUQueue;
  readonly #buffers: Record<SectionBuffer, GrowingBuffer>;
  #sections = new WeakMap<ObjectState, Section>();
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

  update(objects: Pick<Residency, 'layers' | 'states'>, layer: number, cut: Cut): void {
    const [cutKey, objectsKey] = [JSON.stringify(cut), `${layer} ${objects.layers[layer].revision}`];
    if (cutKey === this.#cutKey && objectsKey === this.#objectsKey) return;
    if (cutKey !== this.#cutKey) this.#sections = new WeakMap();
    [this.#cutKey, this.#objectsKey] = [cutKey, ''];

    const edges: StructValues[] = [];
    const caps: StoredCap[] = [];
    objects.states.forEach((object, slot) => {
      if (object?.layer !== layer || object.mesh.geometry.exact.count === 0) return;
      const section = this.#sections.get(object) ?? sectionThrough(object, cut);
      this.#sections.set(object, section);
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
