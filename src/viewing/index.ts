// `zmin/viewing`: cameras, projections and the screen, in f64, with no GPU and no DOM.

export { ZminError } from '../errors.ts';
export type { Bounds } from './bounds.ts';
export {
  type BuiltCamera,
  type Camera,
  lookAt,
  type Placement,
  type ViewPlane,
  viewFromPlacement,
  viewFromPlane,
} from './camera.ts';
export {
  type PanoramaOptions,
  type PlacedView,
  panoramaViews,
  type StereoOptions,
  stereoViews,
} from './composed-views.ts';
export type { Conventions, DepthConvention, Handedness, Winding } from './conventions.ts';
export { type FitCameraOptions, type FittedCamera, fitCamera, fitNearAndFar } from './fit-camera.ts';
export type { Vector2, Vector3 } from './matrix.ts';
export {
  dolly,
  type LookAroundOptions,
  lookAround,
  type OrbitOptions,
  orbit,
  type PanOptions,
  pan,
  roll,
  type WalkOptions,
  walk,
} from './motions.ts';
export { cameraFromOpenCv, type OpenCvCamera, openCvFromCamera } from './opencv.ts';
export { type FollowOptions, flyAlong, follow, type PoseKeyframe } from './paths.ts';
export {
  type PhigsOptions,
  type PointPerspectiveOptions,
  phigsCamera,
  pointPerspective,
  type ScreenCameraOptions,
  screenCamera,
} from './placed-cameras.ts';
export { type MirrorOptions, mirrorViews, planarShadow, type ShadowLight } from './planar-images.ts';
export {
  type PolarOptions,
  type Pose,
  type PoseInput,
  poseFromAngles,
  poseFromView,
  viewFromPose,
} from './pose.ts';
export { project, rayThroughPixel, unproject, vanishingPoints, viewVolumeCorners } from './project.ts';
export {
  type FrustumOptions,
  frustum,
  type ObliqueOptions,
  type OrthographicOptions,
  oblique,
  orthographic,
  type PerspectiveOptions,
  type ProjectionKind,
  perspective,
  type ViewWindow,
  zoom,
} from './projections.ts';
export type { Ray } from './ray.ts';
export { axonometric, STANDARD_VIEWS, type StandardView, type ViewDirection } from './standard-views.ts';
export {
  type Area,
  aspectOf,
  type FitViewportOptions,
  fitViewport,
  type Rectangle,
  type SplitViewportOptions,
  splitViewport,
  type Viewport,
  windowToViewport,
} from './viewport.ts';
