export interface BuildProgress {
  /** In this order. `levels` is left out if none are built. */
  stage: 'welding' | 'clusters' | 'levels';
  /** Of this stage, rising from 0 to 1. */
  fraction: number;
}

/** A build awaits this between short steps. It may let other work run, or throw to end the build. */
export type Checkpoint = (stage: BuildProgress['stage'], fraction: number) => void | Promise<void>;
