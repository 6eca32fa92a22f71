import { ZminError } from '../errors.ts';
import type { Geometry } from '../mesh/geometry.ts';
import type { DecodedImage } from '../mesh/material.ts';
import type { Choices } from './choices.ts';
import { FileReport, type Locator, quotePath, type Warnings } from './file-report.ts';
import type { Shelf } from './growing-array.ts';
import type { EncodedImage } from './images/decode-image.ts';
import type { ByteReader } from './input/byte-reader.ts';
import { type ByteRanges, type InputFile, Unreachable } from './input/input-file.ts';
import { openRaw, unwrap } from './input/open-input.ts';
import { beyond, type Expanded, Expansion, type Limits, limitOf } from './limits.ts';
import type { FileContents } from './model-contents.ts';

/** What the files of one model share. */
export class Reading {
  readonly limits: Limits;
  readonly choices: Choices;
  /** Cancels every stream. */
  readonly stop: AbortSignal;
  readonly expansion: Expansion;
  readonly warnings: Warnings = new Map();
  /** By file name. A broken image is undefined. */
  readonly images = new Map<string, DecodedImage | undefined>();
  /** Of buffers and decoded images. */
  heldBytes = 0;
  /** Takes the large arrays and images, if the model need not fit in memory. */
  readonly shelf: Shelf | undefined;

  constructor(options: Limits & Choices, stop: AbortSignal, shelf?: Shelf) {
    this.shelf = shelf;
    this.limits = this.choices = options;
    this.stop = stop;
    this.expansion = new Expansion(options);
  }
}

/** Its pixels come back when they are asked for, and stay only while they are in use. */
function shelved(image: DecodedImage, shelf: Shelf): DecodedImage {
  const { width, height } = image;
  const position = shelf.put(image.data);
  let pixels: WeakRef<Uint8Array> | undefined;
  return {
    width,
    height,
    get data() {
      const known = pixels?.deref();
      if (known) return known;
      const data = new Uint8Array(4 * width * height);
      shelf.get(position, data);
      pixels = new WeakRef(data);
      return data;
    },
  };
}

/** A file as its reader sees it: bytes, somewhere to report, and the files that it names. */
export class ModelFile {
  readonly report: FileReport;
  readonly limits: Limits;
  readonly choices: Choices;
  readonly shelf: Shelf | undefined;
  readonly input: InputFile;
  readonly reading: Reading;
  private readonly found = new Map<string, Promise<ModelFile>>();

  constructor(input: InputFile, reading: Reading) {
    this.input = input;
    this.reading = reading;
    this.limits = reading.limits;
    this.choices = reading.choices;
    this.shelf = reading.shelf;
    this.report = new FileReport(input.name, reading.warnings);
  }

  /** The content, without gzip or a text encoding round it. */
  async open(): Promise<ByteReader> {
    return unwrap(await this.openRaw(), this.report, this.reading);
  }

  /** Resolves to nothing unless it is a baked file that can be read at any place. */
  async openBaked(given?: ByteRanges): Promise<FileContents<Geometry> | undefined> {
    const { input, report, limits, reading } = this;
    const [ranges, { openBaked }] = await Promise.all([
      given ?? input.ranges?.((cause) => report.warn(cause)),
      import('./baked/open-baked.ts'),
    ]);
    return ranges && openBaked(ranges, report, { ...limits, ...this.choices }, reading.stop);
  }

  /** The bytes as they are. */
  async readAll(): Promise<Uint8Array> {
    return this.hold(await (await this.openRaw()).peek(Infinity));
  }

  /** The file that this one names. `noun` says what it is, for the error if it cannot be had. */
  follow(reference: string, noun: string, at: Locator): Promise<ModelFile> {
    const named = `the ${noun} ${quotePath(reference)}`;
    const finding =
      this.found.get(reference) ??
      this.input.find(reference).then(
        (input) => {
          if (input.isGuess) this.report.warn(`took ${quotePath(input.name)} for ${named}`, at, 'guess');
          return new ModelFile(input, this.reading);
        },
        (cause: unknown) => {
          if (!(cause instanceof Unreachable)) throw cause;
          throw this.report.error(`cannot read ${named}: ${cause.message}`, at, { cause });
        },
      );
    this.found.set(reference, finding);
    return finding;
  }

  /** Call before allocating for a count, since zero-filled, shared or packed data need take no room in the file. */
  reserve(kind: Expanded, bytes: number, at?: Locator, subject = 'the count asks for'): void {
    const refusal = this.reading.expansion.refusalOf(kind, bytes, subject);
    if (refusal) throw this.report.error(refusal, at);
  }

  /** Does work without which the model still draws: a file error becomes a warning. */
  async optional<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      this.reading.stop.throwIfAborted();
      return await work();
    } catch (error) {
      if (!(error instanceof ZminError && error.kind === 'file')) throw error;
      this.report.downgrade(error);
      return undefined;
    }
  }

  /** An image that this file names, decoded once however often it is named. */
  loadImage(reference: string, at: Locator): Promise<DecodedImage | undefined> {
    return this.optional(async () => {
      const file = await this.follow(reference, 'texture', at);
      const { name } = file.input;
      const { images } = this.reading;
      if (!images.has(name)) {
        images.set(name, await file.optional(async () => file.decode({ name, bytes: await file.readAll() })));
      }
      return images.get(name);
    });
  }

  async decode(encoded: EncodedImage): Promise<DecodedImage> {
    const { decodeImage } = await import('./images/decode-image.ts');
    const report = new FileReport(encoded.name, this.reading.warnings);
    const image = await decodeImage(encoded, {
      warn: (cause) => report.warn(cause),
      refusalOf: (bytes) => this.reading.expansion.refusalOf('pixels', bytes, 'the images unpack to'),
    });
    if (this.shelf) return shelved(image, this.shelf);
    this.hold(image.data);
    return image;
  }

  private hold<Bytes extends ArrayLike<number>>(bytes: Bytes): Bytes {
    this.reading.heldBytes += bytes.length;
    if (this.reading.heldBytes <= limitOf(this.limits, 'maxBytes')) return bytes;
    throw this.report.error(beyond(this.limits, 'maxBytes'));
  }

  private async openRaw(): Promise<ByteReader> {
    const content = await this.input.open().catch((cause: unknown) => {
      throw cause instanceof Unreachable ? this.report.error(cause.message, undefined, { cause }) : cause;
    });
    return openRaw(content, this.report, this.reading, (byteCount) => {
      if (!this.input.nesting) this.reading.expansion.readBytes += byteCount;
    });
  }
}
