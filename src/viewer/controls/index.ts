// `zmin/controls`: the viewer's mouse and touch controls and its drawing loop, for a canvas of one's own.

export { type DrawOnDemandOptions, drawOnDemand } from './draw-on-demand.ts';
export { orbitControls } from './orbit-controls.ts';
export type { OrbitRig } from './steering.ts';
