import type { RenderOptions } from 'zmin';

export type Point = readonly [x: number, y: number, z: number];
/** sRGB, from 0 to 1. */
export type Rgb = readonly [red: number, green: number, blue: number];

export interface Size {
  width: number;
  height: number;
}

export interface Geometry {
  positions: Float32Array<ArrayBuffer>;
  indices: Uint32Array<ArrayBuffer>;
  /** As `createMesh` takes it. */
  levelsOfDetail?: boolean;
}

/** Copies of one mesh in one colour: what a render pipeline draws in one call. */
export interface Batch {
  geometry: Geometry;
  color: Rgb;
  /** Where each copy's origin lies. */
  places: Point[];
  /** It sways in place of the camera, in a layer of its own. Only zmin can draw that. */
  moves?: boolean;
}

export interface Assets {
  /** Centred on its bounding box and scaled to radius 1. */
  dragon(): Promise<Geometry>;
}

/** zmin is to be at least `speedup` times as fast as a baseline. */
export interface Goal {
  /** The baseline's name. Left out: zmin itself, with the same options. */
  contender?: string;
  /** What the baseline draws. Left out: the same scene. */
  scene?: BenchmarkScene;
  speedup: number;
}

export interface BenchmarkScene {
  name: string;
  eye: Point;
  target: Point;
  goals: Goal[];
  /** In pixels. Default: 0. */
  lodError?: number;
  /** Options for zmin alone. */
  look?: Pick<RenderOptions, 'style' | 'samples' | 'lodScope' | 'passes'>;
  isCameraStill?: boolean;
  /** The baselines that draw it. Default: those that simplify if it has a `lodError`, and otherwise the rest. */
  baselines?: string[];
  /** The one contender that draws it. */
  owner?: string;
  /** It takes minutes on a software driver, so it runs only when named. */
  isSlow?: boolean;
  /** For a step of the sweep, the area of a triangle on screen. */
  trianglePixels?: number;
  load(assets: Assets, size: Size): Promise<Batch[]>;
}

export type Named = Pick<BenchmarkScene, 'name' | 'trianglePixels'>;

/** The steps of the sweep share a name, and each has a title like `sweep-30`. */
export function titleOf({ name, trianglePixels }: Named): string {
  return trianglePixels ? `${name}-${trianglePixels}` : name;
}

export function rgb(hex: string): Rgb {
  const channel = (at: number): number => Number.parseInt(hex.slice(at, at + 2), 16) / 255;
  return [channel(1), channel(3), channel(5)];
}

export function triangleCount(batches: Batch[]): number {
  return batches.reduce(
    (sum, { geometry, places }) => sum + (places.length * geometry.indices.length) / 3,
    0,
  );
}
