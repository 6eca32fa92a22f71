import type { Pose } from '../../viewing/pose.ts';

/** What `orbitControls` moves. Each field is read anew for each gesture, so any may be a getter. */
export interface OrbitRig {
  readonly pose: Pose;
  /**
   * From the top of the element to its bottom. A parallel camera gives the angle that its height makes at
   * the target's distance, and keeps the two in step.
   */
  readonly fovYDegrees: number;
  /** What a drag to the side turns about. Default: +y. */
  readonly worldUp?: ArrayLike<number>;
  /** Between the eye and the target. Default: no limit. */
  readonly minDistance?: number;
  readonly maxDistance?: number;
  /** With false every drag pans. Default: true. */
  readonly turns?: boolean;
  /** Is given what `pose` is to become. */
  onMove(pose: Pose): void;
  /** A click or a tap, in CSS pixels from the element's top left corner. */
  onTap?(x: number, y: number): void;
  /** In place of the second `onTap` of two. */
  onDoubleTap?(x: number, y: number): void;
}
