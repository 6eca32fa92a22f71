import { type Intersection, Matrix3, Object3D, type Object3DEventMap, type Raycaster, Vector3 } from 'three';
import { type GeometryPage, refine } from '../mesh/pages.ts';
import { subtree } from '../scene/graph-node.ts';
import { Scene } from '../scene/scene.ts';
import type { SceneNode } from '../scene/scene-node.ts';
import type { Stage } from './stage.ts';
import type { TakenPart } from './take-over.ts';

export interface ZminObjectEventMap extends Object3DEventMap {
  /** The same frame would now come out better, so an app that draws on demand should draw again. */
  change: object;
  /** A frame or a page has failed. It is also written to the console. */
  error: { error: Error };
}

/** What a `Raycaster` finds of a `ZminObject`: its nearest triangle. `faceIndex` is that triangle's number in its source. */
export interface ZminIntersection extends Intersection {
  /** The name of the part of the model, or of the mesh that was taken over. */
  partName: string;
  /** That mesh. */
  source?: Object3D;
}

/** What all copies of an object share. @internal */
export interface Content {
  /** Adds what zmin draws to a group. */
  addTo(group: SceneNode): void;
  /** By the objects that this adds, if they were taken over. */
  parts?: TakenPart[];
  /** What three.js draws. */
  kept: Object3D[];
  warnings: string[];
  lodError: number;
  /** Nothing without WebGPU. */
  stage?: Stage;
  made?: { dispose(): void }[];
}

/**
 * A heavy model in a three.js scene. It has a place, `visible`, `layers`, `castShadow` and `receiveShadow` as a mesh has.
 *
 * @example
 * const scan = await createZminObject(threeRenderer, 'scan.zmin');
 * scan.addEventListener('change', () => threeRenderer.render(threeScene, threeCamera));
 */
export class ZminObject extends Object3D<ZminObjectEventMap> {
  /** What was odd about the file, and what three.js has to draw itself. */
  readonly warnings: readonly string[];
  readonly #content: Content;
  readonly #own: Object3D[];
  #leave: (() => void) | undefined;
  /** In the object's own coordinates. */
  #raycastScene: Scene | undefined;
  #streamed: SceneNode['mesh'][] = [];

  /** @internal */
  constructor(content: Content) {
    super();
    this.#content = content;
    this.warnings = content.warnings;
    const { kept, stage, lodError } = content;
    for (const original of kept) {
      const copy = original.clone(false);
      // It is a part of this object, to a camera and to a light.
      for (const name of 'isLight' in copy
        ? (['layers'] as const)
        : (['layers', 'castShadow', 'receiveShadow'] as const))
        Object.defineProperty(copy, name, { get: () => this[name], set() {} });
      this.add(copy);
    }
    this.#leave = stage?.join({
      object: this,
      lodError,
      addTo: (group) => {
        content.addTo(group);
        this.#streamed = [...new Set(Array.from(subtree(group), ({ mesh }) => mesh))].filter(
          (mesh) => mesh?.isStreamed,
        );
      },
      onChange: () => {
        this.#fetchSourceTriangles();
        this.dispatchEvent({ type: 'change' });
      },
      onError: (error) => this.dispatchEvent({ type: 'error', error }),
    });
    this.#own = [...this.children];
    this.#fetchSourceTriangles();
  }

  /** Gives the nearest hit. A baked model is met at the finest level that has arrived. */
  override raycast({ ray, near, far }: Raycaster, intersects: Intersection[]): void {
    if (!this.#leave || this.matrixWorld.determinant() === 0) return;
    if (!this.#raycastScene) {
      this.#raycastScene = new Scene();
      this.#content.addTo(this.#raycastScene.addGroup());
    }
    const inverse = this.matrixWorld.clone().invert();
    const origin = ray.origin.clone().applyMatrix4(inverse);
    const direction = ray.direction.clone().applyMatrix3(new Matrix3().setFromMatrix4(inverse));
    const stretch = direction.length();
    if (!(near < far)) return;
    const hit = this.#raycastScene.raycast(
      { origin: [...origin], direction: [...direction] },
      { near: near * stretch, far: far * stretch },
    );
    if (!hit) return;

    const normal = new Vector3(...hit.normal);
    const part = this.#content.parts?.[hit.objectId];
    const corners = [0, 1, 2].map(
      (k) => part?.source.geometry.index?.getX(3 * hit.triangle + k) ?? 3 * hit.triangle + k,
    );
    const intersection: ZminIntersection = {
      object: this,
      distance: hit.distance / stretch,
      point: new Vector3(...hit.point).applyMatrix4(this.matrixWorld),
      normal,
      barycoord: new Vector3(...hit.barycentrics),
      face: { a: corners[0], b: corners[1], c: corners[2], normal, materialIndex: 0 },
      faceIndex: hit.triangle,
      instanceId: part?.instanceId,
      source: part?.source,
      partName: part?.source.name ?? hit.object.name,
    };
    intersects.push(intersection);
  }

  /** The copy shares the meshes. Each is to be disposed of. */
  override clone(recursive = true): this {
    const copy = new ZminObject(this.#content).copy(this, false);
    for (const child of recursive ? this.children : [])
      if (!this.#own.includes(child)) copy.add(child.clone());
    return copy as this;
  }

  /** It shows nothing afterwards. With a renderer's last object goes all that zmin has on the GPU. */
  override dispose(): void {
    // Older releases have none.
    super.dispose?.();
    this.#leave?.();
    this.#leave = this.#raycastScene = undefined;
    this.#streamed = [];
    for (const child of this.#own) child.removeFromParent();
    for (const made of this.#content.made ?? []) made.dispose();
  }

  /** A `Raycaster` cannot wait for them. If that fails, it gets -1. */
  #fetchSourceTriangles(): void {
    const pages = this.#streamed.flatMap((mesh): GeometryPage[] =>
      mesh?.geometry.pages ? [...refine(mesh.geometry.pages, () => true)] : [],
    );
    for (const { content } of pages) content?.fetchSourceTriangles().catch(() => {});
  }
}
