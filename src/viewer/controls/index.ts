// `zmin/controls`: the viewer's mouse and touch controls, for a canvas of one's own.

export { orbitControls } from './orbit-controls.ts';
export type { OrbitRig } from './rig.ts';
