import { buildLevels } from '../io/loading/build-levels.ts';
import { loadModel } from '../io/loading/load-model.ts';
import { pacer, unlessAborted } from '../io/loading/pacing.ts';
import { type ReadModelOptions, stepReporter } from '../io/loading/read-model.ts';
import type { Model } from '../io/model.ts';
import type { Mesh } from '../mesh/mesh.ts';
import { Scene } from '../scene/scene.ts';
import type { ViewerInput, ViewerProgress } from './events.ts';
import { fixedErrorOf } from './sharpening.ts';

/** Models, ready to be shown. */
export interface Content {
  models: Model[];
  scene: Scene;
  /** Over all instances. */
  triangleCount: number;
  objectCount: number;
  /** Whether any of the models is baked. */
  isStreamed: boolean;
}

export interface LoaderListener {
  /** Nothing is fetched until this resolves. */
  beforeFetching?(): Promise<unknown>;
  onProgress(progress: ViewerProgress): void;
  onContent(content: Content): void;
  /** Levels have been built, or any field of the loader has changed. */
  onChange(): void;
}

/** Fewer move freely without levels, even on a software driver. */
const LEVELS_TRIANGLES = 100_000;
/** More are not drawn before they have levels, since one exact frame could stall the GPU. */
const STALLING_TRIANGLES = 100_000_000;

function contentOf(models: Model[]): Content {
  const scene = new Scene();
  for (const model of models) scene.add(model);
  const { objects } = scene;
  const triangleCount = objects.reduce((sum, { mesh }) => sum + mesh.triangleCount, 0);
  return {
    models,
    scene,
    triangleCount,
    objectCount: objects.length,
    isStreamed: objects.some(({ mesh }) => mesh.isStreamed),
  };
}

function isModel(input: ViewerInput): input is Model | Promise<Model> {
  return input instanceof Promise || 'root' in Object(input);
}

/** Loads models so that they can be shown at once, and builds their levels of detail afterwards. */
export class Loader {
  content = contentOf([]);
  /** Of the work in hand. */
  progress: ViewerProgress | undefined;
  /** Of the last load. The earlier content stays. */
  failure: Error | undefined;
  hasLevels = false;
  readonly #listener: LoaderListener;
  #loading: AbortController | undefined;
  #levelling: AbortController | undefined;
  #levelsHaveFailed = false;

  constructor(listener: LoaderListener) {
    this.#listener = listener;
  }

  get isLoading(): boolean {
    return this.#loading !== undefined;
  }

  /** Whether levels have a say in the last frame, and not only in those of a motion. */
  wantsLevelsAtRest(lodError: number | undefined): boolean {
    const { triangleCount, objectCount } = this.content;
    return objectCount > 0 && fixedErrorOf({ lodError, triangleCount }) !== 0;
  }

  lacksLevelsFor(lodError: number | undefined): boolean {
    return !this.hasLevels && !this.#levelsHaveFailed && this.wantsLevelsAtRest(lodError);
  }

  /** Cancels any earlier load. The first input is opened before this returns, as a drop must be. */
  async load(inputs: ViewerInput[], options: ReadModelOptions): Promise<void> {
    this.cancel();
    const loading = new AbortController();
    const { signal } = loading;
    this.#loading = loading;
    this.failure = undefined;
    this.#listener.onChange();
    // One that fails while an earlier one is awaited is reported in its turn.
    for (const input of inputs) if (input instanceof Promise) input.catch(() => {});
    try {
      const models: Model[] = [];
      for (const input of inputs) models.push(await this.#modelOf(input, options, signal));
      const content = contentOf(models);
      // Until all meshes have levels, frames are exact, and would fetch all of a baked one.
      const waitsForLevels = content.triangleCount > STALLING_TRIANGLES || content.isStreamed;
      if (waitsForLevels) await this.#buildLevels(content, signal);
      signal.throwIfAborted();
      this.content = content;
      this.hasLevels = waitsForLevels;
      this.#levelsHaveFailed = false;
      this.#finishLoading();
      this.#listener.onContent(content);
    } catch (error) {
      if (!signal.aborted) {
        this.failure = error instanceof Error ? error : new Error(String(error));
        this.#finishLoading();
      }
      throw error;
    } finally {
      this.#listener.onChange();
    }
  }

  /** Starts to build levels, if they are of use and nothing else is in hand. */
  provideLevels(lodError: number | undefined): void {
    if (this.hasLevels || this.#levelsHaveFailed || this.#loading || this.#levelling) return;
    if (this.content.triangleCount < LEVELS_TRIANGLES && !this.wantsLevelsAtRest(lodError)) return;
    this.#levelling = new AbortController();
    void this.#level(this.#levelling.signal);
  }

  cancelLevels(): void {
    if (!this.#levelling) return;
    this.#levelling.abort();
    this.#levelling = this.progress = undefined;
  }

  cancel(): void {
    this.cancelLevels();
    this.#loading?.abort(new DOMException('the load was cancelled by a later one', 'AbortError'));
    this.#finishLoading();
  }

  #finishLoading(): void {
    this.#loading = this.progress = undefined;
  }

  #report(progress: ViewerProgress, signal: AbortSignal): void {
    if (signal.aborted) return;
    this.progress = progress;
    this.#listener.onProgress(progress);
  }

  async #modelOf(input: ViewerInput, options: ReadModelOptions, signal: AbortSignal): Promise<Model> {
    if (isModel(input)) return unlessAborted(Promise.resolve(input), signal);
    if (typeof input === 'string' || input instanceof URL)
      await unlessAborted(Promise.resolve(this.#listener.beforeFetching?.()), signal);
    const onProgress = (progress: ViewerProgress): void => this.#report(progress, signal);
    return loadModel(input, { ...options, levelsOfDetail: false, signal, onProgress });
  }

  async #level(signal: AbortSignal): Promise<void> {
    try {
      await this.#buildLevels(this.content, signal);
      signal.throwIfAborted();
      this.hasLevels = true;
    } catch (error) {
      if (signal.aborted) return;
      // The exact meshes still draw.
      this.#levelsHaveFailed = true;
      console.warn('zmin: no levels of detail could be built', error);
    }
    this.#levelling = this.progress = undefined;
    this.#listener.onChange();
  }

  async #buildLevels({ models, scene }: Content, signal: AbortSignal): Promise<void> {
    const meshes = [...new Set<Mesh>(scene.objects.map(({ mesh }) => mesh))].filter(
      ({ isStreamed }) => !isStreamed,
    );
    if (meshes.length === 0) return;
    const total = meshes.reduce((sum, mesh) => sum + mesh.triangleCount, 0) || 1;
    const name = models.map((model) => model.name).join(', ');
    const report = stepReporter('building', name, ({ fraction }) =>
      this.#report({ stage: 'levels', name, fraction }, signal),
    );
    const pause = pacer(signal);
    let done = 0;
    for (const mesh of meshes) {
      const onProgress = ({ fraction }: { fraction: number }): void =>
        report((done + fraction * mesh.triangleCount) / total);
      await buildLevels(mesh, { signal, onProgress });
      done += mesh.triangleCount;
      await pause();
    }
    report(1);
  }
}
