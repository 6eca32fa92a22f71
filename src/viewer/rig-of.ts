import type { OrbitRig } from './controls/rig.ts';
import type { ViewState } from './view-state.ts';

/** A viewer's camera, as the controls and the keys see it. */
export function rigOf(state: ViewState, onTap: (x: number, y: number, isDouble: boolean) => void): OrbitRig {
  return {
    get pose() {
      return state.viewpoint.pose;
    },
    get fovYDegrees() {
      return state.viewpoint.fovYDegrees;
    },
    get worldUp() {
      return state.settings.up;
    },
    get minDistance() {
      return state.distanceRange[0];
    },
    get maxDistance() {
      return state.distanceRange[1];
    },
    onMove: (pose) => state.moveTo(pose),
    onTap: (x, y) => onTap(x, y, false),
    onDoubleTap: (x, y) => onTap(x, y, true),
  };
}
