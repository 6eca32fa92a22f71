import { checkSpelling } from '../../option-names.ts';
import { type Gesture, Gestures, type Place, type PointerSample, wheelGesture } from './gestures.ts';
import type { OrbitRig } from './steering.ts';
import { isUpsideDown, steer } from './steering.ts';

const RIG_NAMES = [
  'pose',
  'fovYDegrees',
  'worldUp',
  'minDistance',
  'maxDistance',
  'turns',
  'onMove',
  'onTap',
  'onDoubleTap',
] as const;

/**
 * Lets a mouse and fingers move a camera. A drag or one finger orbits, a right or Shift drag pans, the
 * wheel zooms to the cursor, and two fingers pan and zoom. Returns a function that removes the controls.
 *
 * @example
 * const rig = {
 *   pose: poseFromAngles({ azimuthDegrees: 30, elevationDegrees: 20, distance: 5 }),
 *   fovYDegrees: 45,
 *   onMove(pose: Pose) {
 *     rig.pose = pose;
 *     renderer.render(scene, { camera: { view: viewFromPose(pose), projection } });
 *   },
 * };
 * orbitControls(canvas, rig);
 */
export function orbitControls(element: HTMLElement, rig: OrbitRig): () => void {
  checkSpelling(rig, RIG_NAMES, 'rig');
  const gestures = new Gestures();
  const removal = new AbortController();
  const { touchAction } = element.style;
  /** Holds for a whole drag, so that a pole causes no jolt. */
  let isInverted = false;

  function placeOf({ clientX, clientY }: MouseEvent): Place {
    const { left, top, width, height } = element.getBoundingClientRect();
    // The ratios undo any CSS transform that scales the element.
    return [
      ((clientX - left) * element.offsetWidth) / width,
      ((clientY - top) * element.offsetHeight) / height,
    ];
  }

  function sampleOf(event: PointerEvent): PointerSample {
    const { pointerId: id, timeStamp: milliseconds, buttons, shiftKey: hasShift, pointerType } = event;
    return { id, place: placeOf(event), milliseconds, buttons, hasShift, isTouch: pointerType === 'touch' };
  }

  function carryOut(found: Gesture[]): void {
    const size = { width: element.offsetWidth, height: element.offsetHeight };
    for (const gesture of found) steer(rig, gesture, size, isInverted);
  }

  function on<Type extends keyof HTMLElementEventMap>(
    type: Type,
    listener: (event: HTMLElementEventMap[Type]) => void,
  ): void {
    element.addEventListener(type, listener, { signal: removal.signal, passive: false });
  }

  element.style.touchAction = 'none';
  on('pointerdown', (event) => {
    element.setPointerCapture(event.pointerId);
    isInverted = isUpsideDown(rig);
    gestures.press(sampleOf(event));
  });
  on('pointermove', (event) => carryOut(gestures.move(sampleOf(event))));
  on('pointerup', (event) => carryOut(gestures.release(sampleOf(event))));
  on('pointercancel', (event) => gestures.cancel(event.pointerId));
  on('lostpointercapture', (event) => gestures.cancel(event.pointerId));
  on('contextmenu', (event) => event.preventDefault());
  on('wheel', (event) => {
    event.preventDefault();
    carryOut([wheelGesture(event, placeOf(event))]);
  });

  return () => {
    removal.abort();
    element.style.touchAction = touchAction;
  };
}
