// `zmin/clipping`: the classical clippers, on the CPU in f64. A boundary counts as inside throughout.

export { ZminError } from '../errors.ts';
export type { DepthConvention } from '../viewing/conventions.ts';
export type { Vector2, Vector4 } from '../viewing/matrix.ts';
export type { Box } from './box.ts';
export { clipCohenSutherland, outcode } from './cohen-sutherland.ts';
export { intersectConvexPolygons } from './convex-intersection.ts';
export { type Containment, classifyBox, classifyPoint, classifySphere, frustumPlanes } from './frustum.ts';
export { clipHomogeneousPolygon, clipHomogeneousSegment } from './homogeneous.ts';
export { clipLiangBarsky, clipSegment } from './liang-barsky.ts';
export { clipNichollLeeNicholl } from './nicholl-lee-nicholl.ts';
export { clipPolygon } from './sutherland-hodgman.ts';
export type { Segment } from './vertices.ts';
