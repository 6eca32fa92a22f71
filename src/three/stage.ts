// All zmin objects of one three.js renderer. Each has a stand-in mesh for each kind of pass. When three.js comes to the first
// of those that can share a frame, zmin draws all their objects, and that stand-in shows the result.

import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  type Camera,
  type ClippingGroup,
  Matrix4,
  Mesh,
  type Object3D,
  Sphere,
  type Texture,
  type Scene as ThreeScene,
  Vector2,
  Vector4,
  type WebGPURenderer,
} from 'three/webgpu';
import { ZminError } from '../errors.ts';
import { Arena } from '../gpu/arena.ts';
import type { Image, Size } from '../gpu/image.ts';
import { summaryOf } from '../mesh/check-material.ts';
import { CLUSTER_SEE_THROUGH } from '../mesh/layout.ts';
import { createEmbeddedRenderer, type EmbeddedRenderer } from '../render/embedded.ts';
import { pictureSettings } from '../render/options/picture-settings.ts';
import { type SurfaceKind, surfaceRecording } from '../render/surfaces.ts';
import { LAYER_COUNT } from '../scene/node-look.ts';
import { Scene } from '../scene/scene.ts';
import type { SceneNode } from '../scene/scene-node.ts';
import { formatsOf, SurfaceMaterial, type SurfaceStyle, wrap } from './surface-material.ts';

/** What the stage needs of a `ZminObject`. */
export interface Actor {
  object: Object3D;
  lodError: number;
  /** Fills a group with its parts. */
  addTo(group: SceneNode): void;
  onChange(): void;
  onError(error: Error): void;
}

interface Member extends Actor {
  node: SceneNode;
  /** In the object's own coordinates. */
  box: Box3;
  /** As the node has it. */
  matrix: Matrix4;
  styles: Partial<Record<SurfaceKind, SurfaceStyle>>;
}

/** Members that one frame can draw. */
interface Batch {
  members: Member[];
  layer: number;
  clipPlanes: number[][];
  cutaway: number[][];
}

/** What one camera sees of one batch. */
interface Canvas extends Size {
  memory: Arena;
  images: Image[];
  textures: Texture[];
  lastUse: number;
}

/** A canvas that so many draws have not used is freed. */
const IDLE_DRAWS = 256;
const CORNER_COUNT = 6;
const WHOLE_PICTURE = [-1, -1, 1, 1];

function cornersOf({ min, max }: Box3): number[][] {
  return [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [
    (i & 1 ? max : min).x,
    (i & 2 ? max : min).y,
    (i & 4 ? max : min).z,
  ]);
}

function stylesOf(node: SceneNode): Member['styles'] {
  const lists = new Set<Parameters<typeof summaryOf>[0]>();
  let isRich = false;
  for (const waiting = [node]; waiting.length > 0; ) {
    const { mesh, children } = waiting.pop() as SceneNode;
    for (const child of children) waiting.push(child);
    if (!mesh || lists.has(mesh.geometry.materials)) continue;
    lists.add(mesh.geometry.materials);
    isRich ||= mesh.geometry.materials.some(({ finish, emissive }) => finish || emissive.some(Boolean));
  }
  const summaries = Array.from(lists, summaryOf);
  const transmits = summaries.some(({ hasTransmission }) => hasTransmission);
  const seesThrough = summaries.some(({ clusterFlags }) => clusterFlags & CLUSTER_SEE_THROUGH);
  return {
    opaque: { kind: 'opaque', isRich, transmits: false },
    'see-through': seesThrough ? { kind: 'see-through', isRich, transmits } : undefined,
    shadow: { kind: 'shadow', isRich: false, transmits: false },
  };
}

/** The groups that clip an object in a pass, or nothing if the pass does not draw it. */
function clippingOf(
  object: Object3D,
  scene: Object3D,
  camera: Camera,
  isShadow: boolean,
): ClippingGroup[] | undefined {
  if (!object.layers.test(camera.layers) || (isShadow && !object.castShadow)) return undefined;
  const groups: ClippingGroup[] = [];
  for (let at: Object3D | null = object; at?.visible; at = at.parent) {
    const group = at as ClippingGroup;
    if (group.isClippingGroup && group.enabled && (group.clipShadows || !isShadow)) groups.push(group);
    if (at === scene) return groups;
  }
  return undefined;
}

/** In ndc, with a pixel to spare. */
function rectangleRound(members: Member[], camera: Camera, { width, height }: Size): number[] {
  const [low, high] = [new Vector2(1, 1), new Vector2(-1, -1)];
  const clipFromWorld = new Matrix4().multiplyMatrices(camera.projectionMatrix, camera.matrixWorldInverse);
  for (const { box, matrix } of members) {
    for (const corner of cornersOf(box)) {
      const { x, y, w } = new Vector4(...corner).applyMatrix4(matrix).applyMatrix4(clipFromWorld);
      if (!(w > 0)) return WHOLE_PICTURE;
      low.min({ x: x / w - 8 / width, y: y / w - 8 / height });
      high.max({ x: x / w + 8 / width, y: y / w + 8 / height });
    }
  }
  return [...low, ...high].map((ndc) => Math.min(Math.max(ndc, -1), 1));
}

export class Stage {
  readonly #renderer: WebGPURenderer;
  readonly #device: GPUDevice;
  readonly #scene = new Scene();
  readonly #members = new Set<Member>();
  readonly #materials = new Map<string, SurfaceMaterial>();
  readonly #canvases = new Map<string, Canvas>();
  #embedded!: EmbeddedRenderer;
  /** Of the pass that three.js is drawing. */
  #batches: { key: string; byMember: Map<Member, Batch> } | undefined;
  #drawCount = 0;
  /** Called when its last member has left. It is then of no more use. */
  onEmpty = (): void => {};

  static async open(
    renderer: WebGPURenderer,
    device: GPUDevice,
    memoryBudgetBytes: number | undefined,
  ): Promise<Stage> {
    const stage = new Stage(renderer, device);
    const tell = (act: (member: Member) => void): void => [...stage.#members].forEach(act);
    stage.#embedded = await createEmbeddedRenderer({
      device,
      memoryBudgetBytes,
      onChange: () => tell((member) => member.onChange()),
      onError(error) {
        console.error(error);
        tell((member) => member.onError(error));
      },
    });
    return stage;
  }

  private constructor(renderer: WebGPURenderer, device: GPUDevice) {
    this.#renderer = renderer;
    this.#device = device;
  }

  /** Gives the actor's object its stand-ins. Returns a function that takes it off the stage. */
  join(actor: Actor): () => void {
    const node = this.#scene.addGroup();
    actor.addTo(node);
    const { min, max } = node.bounds;
    const box = new Box3();
    box.min.fromArray(min);
    box.max.fromArray(max);
    node.visible = false;
    const member = Object.assign(actor, { node, box, matrix: new Matrix4(), styles: stylesOf(node) });
    const standIns = box.isEmpty()
      ? []
      : Object.values(member.styles).flatMap((style) => (style ? this.#standInFor(member, style) : []));
    for (const standIn of standIns) actor.object.add(standIn);
    if (standIns.length > 0) this.#members.add(member);
    this.#batches = undefined;

    return () => {
      for (const standIn of standIns) standIn.removeFromParent().geometry.dispose();
      this.#scene.remove(node);
      this.#members.delete(member);
      this.#batches = undefined;
      if (this.#scene.children.length > 0) return;
      for (const key of [...this.#canvases.keys()]) this.#free(key);
      for (const { material } of this.#materials.values()) material.dispose();
      this.#embedded.destroy();
      this.onEmpty();
    };
  }

  /** Its vertices are the corners of the member's box, which is where `Box3` and sorting find it. */
  #standInFor(member: Member, style: SurfaceStyle): Mesh {
    const { object, box } = member;
    const geometry = new BufferGeometry().setIndex([0, 1, 2, 2, 1, 3]);
    geometry.setAttribute('position', new BufferAttribute(Float32Array.from(cornersOf(box).flat()), 3));
    geometry.boundingBox = box.clone();
    geometry.boundingSphere = box.getBoundingSphere(new Sphere());
    const surfaces = this.#materialFor(style);
    const standIn = Object.assign(new Mesh(geometry, surfaces.material), {
      name: `zmin ${style.kind}`,
      frustumCulled: false,
      raycast() {},
    });
    const follow = (get: () => unknown): PropertyDescriptor => ({ get, set() {} });
    Object.defineProperties(standIn, {
      layers: follow(() => object.layers),
      renderOrder: follow(() => object.renderOrder),
      castShadow: follow(() => style.kind === 'shadow' && object.castShadow),
      receiveShadow: follow(() => style.kind !== 'shadow' && object.receiveShadow),
      material: follow(() => surfaces.material),
    });
    standIn.onBeforeRender = (_, scene, camera) => {
      // three.js skips a range only if it is less than empty.
      geometry.setDrawRange(0, -1);
      try {
        if (this.#draw(member, style, surfaces, scene, camera)) geometry.setDrawRange(0, CORNER_COUNT);
      } catch (error) {
        // Such as a camera that sees nothing. The rest of three.js's frame goes on.
        member.onError(error as Error);
        console.error(error);
      }
    };
    return standIn;
  }

  #materialFor(style: SurfaceStyle): SurfaceMaterial {
    const key = JSON.stringify(style);
    const material =
      this.#materials.get(key) ??
      new SurfaceMaterial(
        style,
        this.#canvasFor(key, style, { width: 1, height: 1 }, Infinity).textures,
        this.#renderer.logarithmicDepthBuffer,
      );
    this.#materials.set(key, material);
    return material;
  }

  /** Tells zmin's scene what this pass shows, and where. */
  #batchesFor(scene: ThreeScene, camera: Camera, isShadow: boolean): Map<Member, Batch> {
    const key = `${this.#renderer.info.calls} ${camera.id}`;
    if (this.#batches?.key === key) return this.#batches.byMember;
    const [batches, byMember] = [new Map<string, Batch>(), new Map<Member, Batch>()];
    for (const member of this.#members) {
      const { object, node, matrix, lodError, styles } = member;
      const groups = clippingOf(object, scene, camera, isShadow);
      if (node.visible !== !!groups) node.visible = !!groups;
      if (!groups) continue;
      if (!matrix.equals(object.matrixWorld)) node.transform = matrix.copy(object.matrixWorld).elements;
      const [clipPlanes, cutaway] = [false, true].map((isIntersection) =>
        groups
          .flatMap((group) => (group.clipIntersection === isIntersection ? group.clippingPlanes : []))
          .map(({ normal, constant }) => [...normal, constant]),
      );
      // The same in a shadow's pass as in the picture's, or the nodes would change their layers back and forth.
      const allGroups = clippingOf(object, scene, camera, false)?.map(({ id }) => id);
      const traits = JSON.stringify([allGroups, lodError, object.receiveShadow, styles.opaque?.isRich]);
      const batch = batches.get(traits) ?? { members: [], layer: batches.size, clipPlanes, cutaway };
      if (batch.layer === LAYER_COUNT)
        throw new ZminError(
          'limit',
          `zmin objects may differ in clipping groups, lodError and receiveShadow in at most ${LAYER_COUNT} ways`,
        );
      batches.set(traits, batch);
      batch.members.push(member);
      byMember.set(member, batch);
      if (node.layer !== batch.layer) node.layer = batch.layer;
    }
    this.#batches = { key, byMember };
    return byMember;
  }

  /** Returns whether this stand-in is the one to show its batch. */
  #draw(
    member: Member,
    style: SurfaceStyle,
    surfaces: SurfaceMaterial,
    scene: ThreeScene,
    camera: Camera,
  ): boolean {
    const { kind } = style;
    const isShadow = 'isShadowPassMaterial' in (scene.overrideMaterial ?? {});
    const batch =
      isShadow === (kind === 'shadow') ? this.#batchesFor(scene, camera, isShadow).get(member) : undefined;
    const members = batch?.members.filter(({ styles }) => styles[kind]) ?? [];
    if (!batch || member !== (members.find(({ styles }) => styles[kind]?.transmits) ?? members[0]))
      return false;

    const renderer = this.#renderer;
    const { z, w } =
      renderer.getRenderTarget()?.viewport ??
      renderer.getViewport(new Vector4()).multiplyScalar(renderer.getPixelRatio());
    const size = { width: Math.floor(z), height: Math.floor(w) };
    if (size.width < 1 || size.height < 1) return false;
    const { clipPlanes, cutaway, layer } = batch;
    const settings = pictureSettings(
      this.#scene,
      {
        camera: {
          view: camera.matrixWorldInverse.elements,
          projection: camera.projectionMatrix.elements,
          depth: camera.reversedDepth ? 'reversed' : 'zero-to-one',
        },
        clipPlanes,
        cutaway,
        lodError: member.lodError,
        // As in three.js, a surface of one side casts its shadow with its back.
        frontFace: isShadow ? 'clockwise' : 'counter-clockwise',
        cullingTests: kind === 'opaque' ? {} : { occlusion: false },
      },
      size.width,
      size.height,
    );
    const canvas = this.#canvasFor(
      `${camera.id} ${layer} ${JSON.stringify(style)}`,
      style,
      size,
      this.#drawCount++,
    );
    const { memory, images, textures } = canvas;
    // The six sides of a point light are one camera, so shadows make do with the pages that the picture has asked for.
    this.#embedded.submit(
      this.#scene,
      settings,
      isShadow ? undefined : canvas,
      surfaceRecording(settings, { kind, objectLayer: layer, memory, images }),
    );
    surfaces.aim(textures, rectangleRound(members, camera, size), size);
    return true;
  }

  #canvasFor(key: string, style: SurfaceStyle, { width, height }: Size, lastUse: number): Canvas {
    for (const [other, canvas] of this.#canvases) {
      const isResized = other === key && (canvas.width !== width || canvas.height !== height);
      if (isResized || canvas.lastUse < this.#drawCount - IDLE_DRAWS) this.#free(other);
    }
    const known = this.#canvases.get(key);
    if (known) return Object.assign(known, { lastUse });
    const memory = new Arena(this.#device);
    const images = formatsOf(style).map((format, i) =>
      memory.image(`surfaces ${i}`, { width, height }, format),
    );
    const canvas = { width, height, memory, images, textures: images.map(wrap), lastUse };
    this.#canvases.set(key, canvas);
    return canvas;
  }

  #free(key: string): void {
    const canvas = this.#canvases.get(key) as Canvas;
    this.#canvases.delete(key);
    this.#embedded.forget(canvas);
    for (const texture of canvas.textures) texture.dispose();
    canvas.memory.destroy();
  }
}
