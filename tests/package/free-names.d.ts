// What the examples of the docs and of doc comments may use without declaring it, besides the package's own exports.

import type { Page } from 'playwright-core';
import type { PerspectiveCamera, Scene as ThreeScene, WebGPURenderer } from 'three/webgpu';
import type { Camera, Mesh, MeshSource, Model, Plane, Renderer, Scene, SceneNode } from 'zmin';
import type { ZminViewer } from 'zmin/viewer';
import type { Pose } from 'zmin/viewing';

type Point = [number, number, number];

export const aspect: number;
export const bar: HTMLProgressElement;
export const camera: Camera;
export const canvas: HTMLCanvasElement;
export const clipPlanes: Plane[];
export const context: CanvasRenderingContext2D;
export const device: GPUDevice;
export const direction: Point;
export const elapsedSeconds: number;
export const from: Point;
export const gizmo: SceneNode;
export const indices: Uint32Array;
export const input: HTMLInputElement;
export const materialIndices: Uint32Array;
export const mesh: Mesh;
export const model: Model;
export const object: SceneNode;
export const origin: Point;
export const page: Page;
export const pose: Pose;
export const positions: Float32Array;
export const projection: Float64Array;
export const renderer: Renderer;
export const scene: Scene;
export const signal: AbortSignal;
export const source: MeshSource;
export const target: Point;
export const threeCamera: PerspectiveCamera;
export const threeRenderer: WebGPURenderer;
export const threeScene: ThreeScene;
export const to: Point;
export const transforms: Float64Array[];
export const uvs: Float32Array;
export const view: Float64Array;
export const viewer: ZminViewer;
export const x: number;
export const y: number;
