import type { ModelInput } from '../io/loading/open-model.ts';
import type { LoadProgress } from '../io/loading/read-model.ts';
import type { Model } from '../io/model.ts';
import type { PickResult } from '../render/pick.ts';

/**
 * What `loadModel` takes, or what it makes.
 *
 * @example
 * await viewer.load('base.stl', loadModel('lid.stl', { creaseAngleDegrees: 20 }));
 */
export type ViewerInput = ModelInput | Model | Promise<Model>;

/**
 * `drawing` is any time at which the canvas does not yet show the last, sharpest frame.
 *
 * @example
 * await page.waitForSelector('zmin-viewer[state=final]');
 */
export type ViewerState = 'loading' | 'drawing' | 'final' | 'error';

/**
 * As `loadModel` reports it, and then `levels`, which are built while the model is already shown.
 *
 * @example
 * viewer.addEventListener('progress', ({ detail }) => (bar.value = detail.fraction));
 */
export interface ViewerProgress extends Omit<LoadProgress, 'stage'> {
  stage: LoadProgress['stage'] | 'levels';
}

/**
 * The element's events. None of its own bubbles.
 *
 * @example
 * viewer.addEventListener('pick', ({ detail }) => console.log(detail?.object?.name));
 */
export interface ViewerEventMap extends Omit<HTMLElementEventMap, 'load' | 'progress' | 'error'> {
  /** The models are in `scene`, and about to be drawn. */
  load: CustomEvent<{ models: readonly Model[] }>;
  progress: CustomEvent<ViewerProgress>;
  /** Its `error` is what `finished()` rejects with. */
  error: ErrorEvent;
  /** A click or a tap. Null on the background. Its `point` and `normal` are what a hotspot there takes. */
  pick: CustomEvent<PickResult | null>;
  /** The camera has moved: by the visitor's hand, or else by the page or by itself. */
  'camera-change': CustomEvent<{ source: 'user-interaction' | 'none' }>;
}
