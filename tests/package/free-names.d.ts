// What the examples of the docs may use without declaring it, besides the package's own exports.

import type { Page } from 'playwright-core';
import type { PerspectiveCamera } from 'three';
import type { Camera, Mesh, MeshSource, Model, Plane, Renderer, Scene, SceneNode } from 'zmin';

type Point = [number, number, number];

export const aspect: number;
export const bar: HTMLProgressElement;
export const camera: Camera;
export const canvas: HTMLCanvasElement;
export const clipPlanes: Plane[];
export const context: CanvasRenderingContext2D;
export const direction: Point;
export const from: Point;
export const gizmo: SceneNode;
export const indices: Uint32Array;
export const materialIndices: Uint32Array;
export const mesh: Mesh;
export const model: Model;
export const origin: Point;
export const page: Page;
export const positions: Float32Array;
export const projection: Float64Array;
export const renderer: Renderer;
export const scene: Scene;
export const signal: AbortSignal;
export const source: MeshSource;
export const threeCamera: PerspectiveCamera;
export const to: Point;
export const transforms: Float64Array[];
export const uvs: Float32Array;
export const x: number;
export const y: number;
