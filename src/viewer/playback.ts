import { animate, durationOf, movingParts } from '../scene/animate.ts';
import type { Scene } from '../scene/scene.ts';
import type { SceneNode } from '../scene/scene-node.ts';
import type { Change } from './view-state.ts';

/** Plays the animations of a scene's parts, round and round. */
export class Playback {
  /** Those that move a part. */
  names: string[] = [];
  /** Undefined for all that play by default. */
  name: string | undefined;
  seconds = 0;
  durationSeconds = 0;
  /** It is so too while there is nothing to play, which then starts as soon as it is loaded. */
  isPlaying = false;
  readonly #onChange: (change: Change) => void;
  #models: SceneNode[] = [];
  #isStarted = false;
  #frame: number | undefined;

  constructor(onChange: (change: Change) => void) {
    this.#onChange = onChange;
  }

  /** The scene is posed at this time already, or at rest. */
  show(scene: Scene, name: string | undefined, seconds = 0): void {
    this.#models = scene.children;
    const parts = this.#models.flatMap(movingParts);
    this.names = [...new Set(parts.flatMap(([, { tracks }]) => tracks.map(({ animation }) => animation)))];
    this.name = name;
    this.durationSeconds = durationOf(parts, name);
    this.seconds = Math.min(seconds, this.durationSeconds);
    this.#schedule();
  }

  choose(name: string | undefined): void {
    this.name = name;
    this.durationSeconds = durationOf(this.#models.flatMap(movingParts), name);
    this.seek(0);
    this.#schedule();
  }

  seek(seconds: number, change: Change = 'picture'): void {
    this.seconds = Math.min(Math.max(seconds, 0), this.durationSeconds);
    for (const model of this.#models) animate(model, this.seconds, this.name);
    this.#onChange(change);
  }

  setPlaying(isPlaying: boolean): void {
    this.isPlaying = isPlaying;
    this.#schedule();
    this.#onChange('ruler');
  }

  /** Time stands still while the viewer is not on the screen. */
  setStarted(isStarted: boolean): void {
    if (isStarted === this.#isStarted) return;
    this.#isStarted = isStarted;
    this.#schedule();
  }

  #schedule(lastTime?: number): void {
    if (this.#frame !== undefined) cancelAnimationFrame(this.#frame);
    this.#frame = undefined;
    if (!(this.#isStarted && this.isPlaying && this.durationSeconds > 0)) return;
    this.#frame = requestAnimationFrame((time) => {
      this.seek((this.seconds + (time - (lastTime ?? time)) / 1000) % this.durationSeconds, 'motion');
      this.#schedule(time);
    });
  }
}
