import type { ZminError } from '../../errors.ts';
import { concatenate } from '../../mesh/arrays.ts';
import { type FileReport, type Locator, quote } from '../file-report.ts';
import type { ByteReader } from './byte-reader.ts';
import { decodeText } from './bytes.ts';
import { type Cursor, parseUnusualNumber, scanDecimal } from './numbers.ts';

const MAX_LINE_BYTES = 2 ** 24;
const MAX_NAME_BYTES = 2 ** 12;

const TAB = 0x09;
const LF = 0x0a;
const CR = 0x0d;
const DOS_END_OF_FILE = 0x1a;
const SPACE = 0x20;
const HASH = 0x23;
const POINT = 0x2e;
const BACKSLASH = 0x5c;

const decoder = new TextDecoder();

/**
 * Reads words and numbers from lines of text. A line ends in LF, CR or both, "#" starts a comment,
 * and a backslash at the end of a line continues it. Only whole lines are ever in view, so a line
 * end stops every loop and none needs to test for the end of the bytes.
 */
export class TextScanner implements Cursor, Locator {
  bytes: Uint8Array = new Uint8Array(0);
  position = 0;
  line: number;
  /** Whether the line in view is the file's last and has no line end, as when a file is cut short. */
  isUnfinished = false;
  private readonly reader: ByteReader;
  private readonly report: FileReport;

  constructor(reader: ByteReader, report: FileReport, firstLine = 1) {
    this.reader = reader;
    this.report = report;
    this.line = firstLine;
  }

  get place(): string {
    return `line ${this.line}`;
  }

  /** Calls `readLine` at the first word of each line that has one, `most` times at most. Counts them. */
  async readLines(readLine: () => void, most = Infinity): Promise<number> {
    let count = 0;
    while (count < most && (this.position < this.bytes.length || (await this.loadLines()))) {
      count += this.readLoadedLines(readLine, most - count);
    }
    return count;
  }

  /** Moves to the line's next word, if it has one. */
  hasWord(): boolean {
    for (;;) {
      const byte = this.bytes[this.position];
      if (byte === SPACE) this.position++;
      else if (byte > HASH && byte < BACKSLASH) return true;
      else if (byte === LF || byte === CR || byte === HASH) return false;
      else if (!this.skipUnusualBlank()) return true;
    }
  }

  /** Whether a word that reaches up to the position ends there. */
  isAtWordEnd(): boolean {
    const byte = this.bytes[this.position];
    if (byte === SPACE || byte === LF || byte === CR) return true;
    // Microsoft's C library prints infinity as "1.#INF".
    if (byte === HASH) return this.bytes[this.position - 1] !== POINT;
    if (byte === BACKSLASH) return this.isAtContinuation();
    return blankLength(this.bytes, this.position) > 0;
  }

  /** Moves past the next word if it is `keyword`, which must be lower-case letters, in either case. */
  acceptKeyword(keyword: string): boolean {
    const start = this.position;
    for (let at = 0; at < keyword.length; at++) {
      if ((this.bytes[start + at] | 0x20) !== keyword.charCodeAt(at)) return false;
    }
    this.position += keyword.length;
    if (this.isAtWordEnd()) return true;
    this.position = start;
    return false;
  }

  /** Reads the word that begins at `start`. */
  readWord(start = this.position): string {
    this.position = start;
    while (!this.isAtWordEnd()) this.position++;
    return decoder.decode(this.bytes.subarray(start, this.position));
  }

  /**
   * Reads the rest of the line as a name, or up to where `stop` matches. A name may hold "#", as in
   * "Material #2", and end in a backslash, so only those that stand alone have their usual meaning.
   */
  readRest(stop?: RegExp): string {
    const { bytes } = this;
    const pieces: string[] = [];
    for (;;) {
      const start = this.position;
      let end = start;
      while (bytes[end] !== LF && bytes[end] !== CR && end < start + MAX_NAME_BYTES) end++;
      // A character a byte, so that a place in the text is a place in the line.
      const stopAt = stop ? String.fromCharCode(...bytes.subarray(start, end)).search(stop) : -1;
      this.position = stopAt < 0 ? end : start + stopAt;
      const piece = decodeText(bytes.subarray(start, this.position))
        .replace(/\s#(\s.*)?$/s, '')
        .trim();
      const isContinued =
        /(^|\s)\\$/.test(piece) && this.isAtContinuation(bytes.lastIndexOf(BACKSLASH, this.position));
      pieces.push(isContinued ? piece.slice(0, -1).trim() : piece);
      if (!isContinued) return pieces.join(' ').trim();
      this.skipLine();
    }
  }

  skipWord(): void {
    do this.position++;
    while (!this.isAtWordEnd());
  }

  /** Skips to the end of the line, or of its continuations. */
  skipWords(): void {
    while (this.hasWord()) this.skipWord();
  }

  /** The numbers of the next line that has a word, without consuming it. None if any word is no number. */
  async peekNumbers(): Promise<number[]> {
    for (; this.position < this.bytes.length || (await this.loadLines()); this.skipLine()) {
      if (!this.hasWord()) continue;
      const { position, line } = this;
      const numbers: (number | undefined)[] = [];
      while (this.hasWord()) numbers.push(parseUnusualNumber(this.readWord()));
      Object.assign(this, { position, line });
      return numbers.every((number) => number !== undefined) ? numbers : [];
    }
    return [];
  }

  readNumber(): number {
    if (!this.hasWord()) throw this.error('the line has too few numbers');
    const start = this.position;
    const value = scanDecimal(this);
    return !Number.isNaN(value) && this.isAtWordEnd() ? value : this.readUnusualNumber(start);
  }

  error(cause: string): ZminError {
    return this.report.error(this.isUnfinished ? `${cause}; the file may be cut short` : cause, this);
  }

  private readUnusualNumber(start: number): number {
    const word = this.readWord(start);
    const value = parseUnusualNumber(word);
    if (value === undefined) throw this.error(`${quote(word)} is not a number`);
    if (word.includes(',')) {
      this.report.warn(`read a decimal comma: took ${quote(word)} for ${value}`, this, 'decimal comma');
    }
    return value;
  }

  private readLoadedLines(readLine: () => void, most: number): number {
    let count = 0;
    while (count < most && this.position < this.bytes.length) {
      if (this.hasWord()) {
        readLine();
        count++;
      }
      this.skipLine();
    }
    return count;
  }

  private skipLine(): void {
    const { bytes } = this;
    let at = this.position;
    while (bytes[at] !== LF && bytes[at] !== CR) at++;
    this.position = at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
    if (!this.isUnfinished) this.line++;
  }

  private skipUnusualBlank(): boolean {
    if (this.isAtContinuation()) {
      this.skipLine();
      return true;
    }
    const length = blankLength(this.bytes, this.position);
    this.position += length;
    return length > 0;
  }

  private isAtContinuation(start = this.position): boolean {
    const { bytes } = this;
    let at = start;
    if (bytes[at++] !== BACKSLASH) return false;
    while (bytes[at] === SPACE || bytes[at] === TAB) at++;
    return bytes[at] === LF || bytes[at] === CR;
  }

  /** Takes all the whole lines that have arrived. Returns false at the end of the file. */
  private async loadLines(): Promise<boolean> {
    const { reader } = this;
    let length = wholeLinesLength(reader.window);
    while (length === 0 && reader.window.length <= MAX_LINE_BYTES && (await reader.widen())) {
      length = wholeLinesLength(reader.window);
    }

    if (length > 0) {
      this.bytes = reader.window.subarray(0, length);
    } else {
      length = reader.window.length;
      if (length === 0) return false;
      if (length > MAX_LINE_BYTES) throw this.error(`the line is longer than ${MAX_LINE_BYTES} bytes`);
      this.isUnfinished = reader.window[length - 1] !== CR;
      // Two line ends, since a backslash may swallow the first.
      this.bytes = concatenate(Uint8Array, [reader.window, Uint8Array.of(LF, LF)]);
    }
    reader.consume(length);
    this.position = 0;
    return true;
  }
}

/** The length up to the last line end that is certain: not continued, and not half of a CRLF. */
function wholeLinesLength(bytes: Uint8Array): number {
  for (let end = bytes.length - (bytes.at(-1) === CR ? 2 : 1); end >= 0; end--) {
    if (bytes[end] !== LF && bytes[end] !== CR) continue;
    let last = end - (bytes[end] === LF && bytes[end - 1] === CR ? 2 : 1);
    while (bytes[last] === SPACE || bytes[last] === TAB) last--;
    if (bytes[last] !== BACKSLASH) return end + 1;
    end = last;
  }
  return 0;
}

/** The length in bytes of the blank at `at`, or 0. Pasting and joining files leave the odd ones. */
function blankLength(bytes: Uint8Array, at: number): number {
  switch (bytes[at]) {
    case SPACE:
    case TAB:
    case 0x0b: // vertical tab
    case 0x0c: // form feed
    case DOS_END_OF_FILE:
    case 0xa0: // no-break space in Latin-1
      return 1;
    case 0xc2: // no-break space
      return bytes[at + 1] === 0xa0 ? 2 : 0;
    case 0xef: // byte-order mark
      return bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf ? 3 : 0;
    default:
      return 0;
  }
}
