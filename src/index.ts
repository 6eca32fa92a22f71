export { type ErrorKind, ZminError } from './errors.ts';
export type { ContentsCamera, ContentsNode, ModelContents } from './formats/model-contents.ts';
export type { Bounds } from './geometry/bounds.ts';
export type { DecodedImage, Material, Texture, TextureWrap } from './geometry/material.ts';
export type { Mesh } from './geometry/mesh.ts';
export type { MeshSource } from './geometry/mesh-source.ts';
export type { BuildProgress } from './geometry/progress.ts';
export { buildLevels } from './loading/build-levels.ts';
export { createMesh, type MeshOptions } from './loading/create-mesh.ts';
export { type LoadModelOptions, loadModel } from './loading/load-model.ts';
export type { ModelInput } from './loading/open-model.ts';
export type { BuildOptions } from './loading/pacing.ts';
export { type LoadProgress, type ReadModelOptions, readModel } from './loading/read-model.ts';
export type { AtomicsPath } from './passes/shared/frame.ts';
export type { RendererOptions } from './renderer/options.ts';
export type { PickResult } from './renderer/pick.ts';
export { createRenderer, type Renderer } from './renderer/renderer.ts';
export type { FrameStats } from './renderer/stats.ts';
export type { Color } from './scene/color.ts';
export {
  type CapMode,
  DRAWING_DEFAULTS,
  type DrawingOptions,
  type HatchStyle,
  type HiddenLineStyle,
  type HiddenMode,
  type LineClass,
  type LineStyle,
} from './scene/drawing-options.ts';
export type { Light } from './scene/lights.ts';
export type { Model, ModelCamera, ModelNode } from './scene/model.ts';
export type { RaycastHit, RaycastOptions } from './scene/raycast.ts';
export {
  type AppearanceOptions,
  type ColorSource,
  type CullingTests,
  type CullMode,
  type DepthCue,
  type Fog,
  type Plane,
  RENDER_DEFAULTS,
  type Shading,
  type Style,
} from './scene/render-options.ts';
export { Scene } from './scene/scene.ts';
export type { NodeOptions, ObjectNode, SceneNode } from './scene/scene-node.ts';
export type { CompareFunction, Layer, PictureOptions, RenderOptions, View } from './scene/view-options.ts';
export { type Camera, lookAt } from './viewing/camera.ts';
export type { DepthConvention, Handedness, Winding } from './viewing/conventions.ts';
export type { Vector3 } from './viewing/matrix.ts';
export {
  type OrthographicOptions,
  orthographic,
  type PerspectiveOptions,
  perspective,
} from './viewing/projections.ts';
export type { Area, Viewport } from './viewing/viewport.ts';
