export { type ErrorKind, ZminError } from './errors.ts';
export type { ModelAnimation } from './io/choices.ts';
export { buildLevels } from './io/loading/build-levels.ts';
export { createMesh, type MeshOptions } from './io/loading/create-mesh.ts';
export { type LoadEnvironmentOptions, loadEnvironment } from './io/loading/load-environment.ts';
export { loadExact } from './io/loading/load-exact.ts';
export { type LoadModelOptions, loadModel } from './io/loading/load-model.ts';
export type { ModelInput } from './io/loading/open-model.ts';
export type { BuildOptions } from './io/loading/pacing.ts';
export { type LoadProgress, type ReadModelOptions, readModel } from './io/loading/read-model.ts';
export type { Model, ModelCamera, ModelNode } from './io/model.ts';
export type { ContentsCamera, ContentsNode, ModelContents } from './io/model-contents.ts';
export type { Unit } from './io/units.ts';
export type { Environment } from './mesh/environment.ts';
export type { Light } from './mesh/lights.ts';
export type { DecodedImage, Material, MaterialFinish, Texture, TextureWrap } from './mesh/material.ts';
export type { Mesh } from './mesh/mesh.ts';
export type { MeshSource } from './mesh/mesh-source.ts';
export type { BuildProgress } from './mesh/slices.ts';
export type { Annotation } from './render/capture/annotations.ts';
export { type Capture, type CaptureOptions, capture } from './render/capture/capture.ts';
export {
  createEmbeddedRenderer,
  type EmbeddedRenderer,
  type EmbeddedRendererOptions,
  type RenderTarget,
} from './render/embedded.ts';
export type {
  AppearanceOptions,
  ColorSource,
  CullingTests,
  DepthCue,
  Fog,
  Shading,
  Style,
} from './render/options/appearance-options.ts';
export {
  type CapMode,
  DRAWING_DEFAULTS,
  type DrawingOptions,
  type HatchStyle,
  type HiddenLineStyle,
  type HiddenMode,
  type LineClass,
  type LineStyle,
} from './render/options/drawing-options.ts';
export {
  type CompareFunction,
  type Layer,
  type PictureOptions,
  RENDER_DEFAULTS,
  type RenderOptions,
  type View,
} from './render/options/view-options.ts';
export type { AtomicsPath } from './render/passes.ts';
export type { PickResult } from './render/pick.ts';
export { createRenderer, type Renderer } from './render/renderer.ts';
export type { RendererOptions } from './render/renderer-options.ts';
export type { FrameStats, StreamingStats } from './render/stats.ts';
export { animate } from './scene/animate.ts';
export type { Color } from './scene/color.ts';
export type { RaycastHit, RaycastOptions } from './scene/raycast.ts';
export { Scene } from './scene/scene.ts';
export type { NodeOptions, ObjectNode, SceneNode } from './scene/scene-node.ts';
export type { Bounds } from './viewing/bounds.ts';
export { type Camera, lookAt } from './viewing/camera.ts';
export type { CullMode, Plane } from './viewing/clip-options.ts';
export type { DepthConvention, Handedness, Winding } from './viewing/conventions.ts';
export type { Vector3 } from './viewing/matrix.ts';
export {
  type OrthographicOptions,
  orthographic,
  type PerspectiveOptions,
  perspective,
} from './viewing/projections.ts';
export type { Area, Viewport } from './viewing/viewport.ts';
