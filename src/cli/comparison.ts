import { readFileSync } from 'node:fs';
import pixelmatch from 'pixelmatch';
import { isSameSize, type Size } from '../gpu/image.ts';
import { decodeImage } from '../io/images/decode-image.ts';
import type { DecodedImage } from '../mesh/material.ts';
import type { Draft, Drafts } from './drafts.ts';
import { attempt } from './files.ts';
import { PngWriter } from './png-writer.ts';
import type { ShotFiles } from './shots.ts';

export interface ComparisonFlags {
  size: Size;
  threshold?: number;
  maxDiffPixels?: number;
  diff?: string;
}

/** Holds a picture to its reference as its rows arrive, and draws the difference. */
export class Comparison {
  readonly #files: ShotFiles;
  readonly #flags: ComparisonFlags;
  readonly #reference: DecodedImage;
  readonly #diff: { draft: Draft; png: PngWriter } | undefined;
  #comparedBytes = 0;
  #differentPixels = 0;

  private constructor(reference: DecodedImage, files: ShotFiles, flags: ComparisonFlags, drafts: Drafts) {
    this.#reference = reference;
    this.#files = files;
    this.#flags = flags;
    if (files.diff === undefined || !isSameSize(reference, flags.size)) return;
    const draft = drafts.open(files.diff);
    this.#diff = { draft, png: new PngWriter(draft, flags.size) };
  }

  /** Nothing if the picture has no reference. */
  static async open(
    files: ShotFiles,
    flags: ComparisonFlags,
    drafts: Drafts,
  ): Promise<Comparison | undefined> {
    const name = files.reference;
    if (name === undefined) return undefined;
    const bytes = attempt('read', name, () => readFileSync(name));
    return new Comparison(await decodeImage({ name, bytes }), files, flags, drafts);
  }

  async addRows(pixels: Uint8ClampedArray): Promise<void> {
    const { size, threshold = 0 } = this.#flags;
    if (!isSameSize(this.#reference, size)) return;
    const expected = this.#reference.data.subarray(this.#comparedBytes, this.#comparedBytes + pixels.length);
    const diffPixels = new Uint8ClampedArray(pixels.length);
    const rowCount = pixels.length / 4 / size.width;
    const options = { threshold, includeAA: true };
    this.#differentPixels += pixelmatch(expected, pixels, diffPixels, size.width, rowCount, options);
    this.#comparedBytes += pixels.length;
    await this.#diff?.png.writeRows(diffPixels);
  }

  /** Says how the picture differs, unless it matches. */
  async end(): Promise<string | undefined> {
    const { size, maxDiffPixels = 0 } = this.#flags;
    const { output, reference, diff } = this.#files;
    const { width, height } = this.#reference;
    if (!isSameSize(this.#reference, size)) {
      return `${output} is ${size.width}x${size.height}, but ${reference} is ${width}x${height}`;
    }
    await this.#diff?.png.end();
    if (this.#differentPixels > maxDiffPixels) {
      const count = `${this.#differentPixels} of ${width * height} pixels`;
      return `${output} differs from ${reference} in ${count}${diff ? `: see ${diff}` : ''}`;
    }
    if (this.#flags.diff === undefined) this.#diff?.draft.discard();
    return undefined;
  }
}
