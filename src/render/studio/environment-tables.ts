// An environment as shading reads it. The split sum is after Karis, "Real Shading in Unreal Engine 4" (2013).

import shader from '../../../shaders/studio/environment.wgsl';
import type { Environment } from '../../mesh/environment.ts';
import { directionSampler, type LightDirections, radicalInverse } from './light-directions.ts';
import { blurred, cosineBetween, type Lobe, painted, resampled } from './panorama.ts';

const { BLUR_COUNT, LAYER_MATT_TOTAL, LAYER_GLOSSY_TOTAL, LAYER_ALBEDO } = shader.constants;
const { TABLE_WIDTH, TABLE_HEIGHT, GLOSSY_SHARPNESS, MIN_SHEEN_ROUGHNESS } = shader.constants;
/** The sun is then still about a texel, so its shadows stay sharp. */
const SAMPLED_WIDTH = 512;
const MAX_SHARP_WIDTH = 4096;
/** For each blur, the width of a source whose texels are small beside its lobe. */
const BLUR_SOURCE_WIDTHS = [128, 64, 32, 32, 64];
/** Of a lobe's peak. */
const NEGLIGIBLE_WEIGHT = 3e-4;
const ALBEDO_SAMPLES = 64;
const MAX_HALF = 65504;

/** What GGX microfacets mirror when seen head-on. At a roughness of 1 that is the cosine. */
function ggxLobe(roughness: number): Lobe {
  const alphaSquared = roughness ** 4;
  return (cosine) => {
    const weight = cosine * (alphaSquared / (1 + ((1 + cosine) / 2) * (alphaSquared - 1))) ** 2;
    return weight > NEGLIGIBLE_WEIGHT ? weight : 0;
  };
}

/** Samples the visible microfacets, after Dupuy and Benyoub (2023). Masking is height-correlated. */
function microfacetAlbedo(viewCosine: number, roughness: number, samples: number[][]): number[] {
  const [alpha, z] = [roughness ** 2, Math.max(viewCosine, 1e-3)];
  const x = Math.sqrt(1 - z * z);
  const lengthAt = (cosine: number): number =>
    Math.sqrt(alpha * alpha * (1 - cosine * cosine) + cosine * cosine);
  const stretch = lengthAt(z);
  let [scale, bias] = [0, 0];
  for (const [share, cosine, sine] of samples) {
    const height = (1 - share) * (1 + z / stretch) - z / stretch;
    const radius = Math.sqrt(1 - height * height);
    const [hx, hy, hz] = [
      alpha * (radius * cosine + (alpha * x) / stretch),
      alpha * radius * sine,
      height + z / stretch,
    ];
    const length = Math.sqrt(hx * hx + hy * hy + hz * hz);
    const alongHalfway = (x * hx + z * hz) / length;
    const lightCosine = Math.max((2 * alongHalfway * hz) / length - z, 0);
    const unmasked = (lightCosine * (z + stretch)) / (lightCosine * stretch + z * lengthAt(lightCosine) || 1);
    const rest = 1 - alongHalfway;
    const grazing = rest * rest * rest * rest * rest;
    scale += unmasked * (1 - grazing);
    bias += unmasked * grazing;
  }
  return [scale / samples.length, bias / samples.length];
}

/** Samples the fibres of `fibreLobe` in radiance.wgsl. */
function fibreAlbedo(viewCosine: number, roughness: number, samples: number[][]): number {
  const [alpha, z] = [Math.max(roughness, MIN_SHEEN_ROUGHNESS) ** 2, Math.max(viewCosine, 1e-3)];
  const x = Math.sqrt(1 - z * z);
  let sum = 0;
  for (const [share, cosine] of samples) {
    const radius = share ** (alpha / (2 * alpha + 1));
    const height = Math.sqrt(1 - radius * radius);
    const alongHalfway = Math.max(x * radius * cosine + z * height, 0);
    const lightCosine = Math.max(2 * alongHalfway * height - z, 0);
    sum += (lightCosine * alongHalfway) / (height * (lightCosine + z - lightCosine * z));
  }
  return Math.min(sum / samples.length, 1);
}

let albedoTable: Environment | undefined;

function albedos(): Environment {
  const samples = Array.from({ length: ALBEDO_SAMPLES }, (_, i) => {
    const angle = Math.PI * (radicalInverse(i, 2) + 0.5 / ALBEDO_SAMPLES);
    return [(i + 0.5) / ALBEDO_SAMPLES, Math.cos(angle), Math.sin(angle)];
  });
  albedoTable ??= painted(TABLE_WIDTH, TABLE_HEIGHT, (_, x, y) =>
    [microfacetAlbedo, fibreAlbedo].flatMap((albedo) =>
      albedo(x / (TABLE_WIDTH - 1), y / (TABLE_HEIGHT - 1), samples),
    ),
  );
  return albedoTable;
}

function totalUnder(lobe: Lobe, { key, sky }: LightDirections): Environment {
  const all = [...key, ...sky];
  return painted(TABLE_WIDTH, TABLE_HEIGHT, (direction) => {
    const sum = [0, 0, 0];
    for (const { toward, light } of all) {
      const weight = lobe(cosineBetween(toward, direction));
      for (let i = 0; i < 3; i++) sum[i] += weight * light[i];
    }
    return sum;
  });
}

/** Red, green, blue and an unused fourth. Scaling by 2^-112 gives a float the exponent of a half, also a subnormal one. */
function halvesOf({ data }: Environment): Uint16Array<ArrayBuffer> {
  const bits = new Uint32Array(data.map((value) => Math.min(value, MAX_HALF) * 2 ** -112).buffer);
  const halves = new Uint16Array((4 * data.length) / 3);
  for (let i = 0; i < bits.length; i++) halves[i + Math.floor(i / 3)] = (bits[i] + 0x1000) >>> 13;
  return halves;
}

interface Prepared {
  sharp: Environment;
  blurs: Environment[];
  directionsFor: (passCount: number) => LightDirections;
}

/** Renderers share the work. */
const preparations = new WeakMap<Environment, Prepared>();

function prepared(environment: Environment): Prepared {
  const known = preparations.get(environment);
  if (known) return known;
  const evenWidth = 2 * Math.ceil(environment.width / 2);
  const sharp = resampled(environment, Math.min(Math.max(evenWidth, TABLE_WIDTH), MAX_SHARP_WIDTH));
  const sampled = sharp.width === SAMPLED_WIDTH ? sharp : resampled(sharp, SAMPLED_WIDTH);
  const small = resampled(sampled, TABLE_WIDTH);
  const blurs = BLUR_SOURCE_WIDTHS.map((width, i) =>
    blurred(resampled(small, width), TABLE_WIDTH, ggxLobe((i + 1) / BLUR_COUNT)),
  );
  const made = { sharp, blurs, directionsFor: directionSampler(sampled, blurs[1]) };
  preparations.set(environment, made);
  return made;
}

/** One environment on the GPU. */
export class EnvironmentTables {
  readonly environment: Environment;
  readonly bindings: {
    sharpEnvironment: GPUTextureView;
    environmentTables: GPUTextureView;
    environmentSampler: GPUSampler;
  };
  readonly #device: GPUDevice;
  readonly #textures: Record<'sharp' | 'tables', GPUTexture>;
  /** By the number of passes. A viewer goes back and forth between two. */
  readonly #sequences = new Map<number, { directions: LightDirections; totals: Environment[] }>();
  #passCount = 0;

  constructor(device: GPUDevice, environment: Environment) {
    const { sharp, blurs } = prepared(environment);
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_DST;
    const create = (label: string, size: number[]): GPUTexture =>
      device.createTexture({ label, size, format: 'rgba16float', usage });
    this.environment = environment;
    this.#device = device;
    this.#textures = {
      sharp: create('environment', [sharp.width, sharp.height]),
      tables: create('tables of the environment', [TABLE_WIDTH, TABLE_HEIGHT, LAYER_ALBEDO + 1]),
    };
    this.bindings = {
      sharpEnvironment: this.#textures.sharp.createView(),
      environmentTables: this.#textures.tables.createView(),
      environmentSampler: device.createSampler({
        magFilter: 'linear',
        minFilter: 'linear',
        addressModeU: 'repeat',
      }),
    };
    this.#upload(sharp, 0, this.#textures.sharp);
    for (const [layer, blur] of blurs.entries()) this.#upload(blur, layer);
    this.#upload(albedos(), LAYER_ALBEDO);
  }

  /** Also brings their totals onto the GPU. */
  directionsFor(passCount: number): LightDirections {
    let sequence = this.#sequences.get(passCount);
    if (!sequence) {
      const directions = prepared(this.environment).directionsFor(passCount);
      const lobes: Lobe[] = [
        (cosine) => Math.max(cosine, 0),
        (cosine) => Math.exp(GLOSSY_SHARPNESS * (cosine - 1)),
      ];
      sequence = { directions, totals: lobes.map((lobe) => totalUnder(lobe, directions)) };
      if (this.#sequences.size > 2) this.#sequences.clear();
      this.#sequences.set(passCount, sequence);
    }
    if (passCount !== this.#passCount) {
      this.#upload(sequence.totals[0], LAYER_MATT_TOTAL);
      this.#upload(sequence.totals[1], LAYER_GLOSSY_TOTAL);
    }
    this.#passCount = passCount;
    return sequence.directions;
  }

  destroy(): void {
    for (const texture of Object.values(this.#textures)) texture.destroy();
  }

  #upload(picture: Environment, layer: number, texture = this.#textures.tables): void {
    const { width, height } = picture;
    this.#device.queue.writeTexture(
      { texture, origin: [0, 0, layer] },
      halvesOf(picture),
      { bytesPerRow: 8 * width },
      [width, height],
    );
  }
}
