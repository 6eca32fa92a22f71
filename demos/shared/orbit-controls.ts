import { vec3d } from 'wgpu-matrix';
import { orbitControls } from 'zmin/controls';
import {
  type BuiltCamera,
  orthographic,
  type Pose,
  type ProjectionKind,
  perspective,
  viewFromPose,
} from 'zmin/viewing';

export interface OrbitControlsOptions {
  home: Pose;
  minDistance: number;
  maxDistance: number;
  /** Across the element's shorter side. */
  fovDegrees: number;
  /** Nothing is further from the origin. A parallel camera's planes lie beyond that. */
  sceneRadius?: number;
  /** With false every drag pans. Default: true. */
  turns?: boolean;
  onChange(): void;
}

const NEAR_SHARE_OF_DISTANCE = 0.01;

/** Half the picture's height, at a distance of 1. */
function slopeOf(fovDegrees: number, aspect: number): number {
  return Math.tan((fovDegrees * Math.PI) / 360) / Math.min(aspect, 1);
}

function fovYDegreesOf(slope: number): number {
  return (Math.atan(slope) * 360) / Math.PI;
}

/** A camera that the controls of `zmin/controls` move. */
export class OrbitControls {
  readonly #options: OrbitControlsOptions;
  readonly #rig: { pose: Pose };

  constructor(element: HTMLElement, options: OrbitControlsOptions) {
    const rig = {
      ...options,
      pose: options.home,
      get fovYDegrees(): number {
        return fovYDegreesOf(slopeOf(options.fovDegrees, element.clientWidth / element.clientHeight));
      },
      onMove: (pose: Pose): void => this.#moveTo(pose),
    };
    this.#options = options;
    this.#rig = rig;
    orbitControls(element, rig);
  }

  get pose(): Pose {
    return this.#rig.pose;
  }

  /** Both kinds show the target's plane at one size. */
  camera(aspect: number, kind: ProjectionKind = 'perspective'): BuiltCamera {
    const { fovDegrees, maxDistance, sceneRadius = maxDistance } = this.#options;
    const { eye, target } = this.pose;
    const slope = slopeOf(fovDegrees, aspect);
    const distance = vec3d.distance(eye, target);
    const reach = vec3d.length(eye) + sceneRadius;
    const projection =
      kind === 'parallel'
        ? orthographic({ height: 2 * slope * distance, aspect, near: -reach, far: reach })
        : perspective({ fovYDegrees: fovYDegreesOf(slope), aspect, near: NEAR_SHARE_OF_DISTANCE * distance });
    return { view: viewFromPose(this.pose), projection };
  }

  reset(): void {
    this.#moveTo(this.#options.home);
  }

  #moveTo(pose: Pose): void {
    this.#rig.pose = pose;
    this.#options.onChange();
  }
}
