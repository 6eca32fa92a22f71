// XML as a stream of elements. Prefixes are resolved here, since the parser would refuse an undeclared one.

import { SaxesParser } from 'saxes';
import type { ZminError } from '../../errors.ts';
import { type FileReport, type Locator, quote } from '../file-report.ts';
import type { ModelFile } from '../model-file.ts';

const CHUNK_BYTES = 2 ** 16;
const MAX_DEPTH = 64;

/** By their names without prefixes. */
export type Attributes = Record<string, string | undefined>;

/** Reads an element as it opens. It returns the readers of the children that it wants, by their names. */
export type ElementReader = (element: XmlElement) => Children | undefined;
export type Children = Record<string, ElementReader | undefined>;

/** The element that is being read. One object stands for each in turn. */
export class XmlElement implements Locator {
  name = '';
  attributes: Attributes = {};
  readonly #parser: SaxesParser;
  readonly #report: FileReport;

  constructor(parser: SaxesParser, report: FileReport) {
    this.#parser = parser;
    this.#report = report;
  }

  get place(): string {
    return `line ${this.#parser.line}`;
  }

  error(cause: string): ZminError {
    return this.#report.error(cause, this);
  }

  text(name: string): string {
    const text = this.attributes[name];
    if (text === undefined) throw this.error(`<${this.name}> lacks the attribute ${name}`);
    return text;
  }

  number(name: string): number {
    return this.#parsed(this.text(name), name);
  }

  /** Empty if the attribute is not there. */
  numbers(name: string): number[] {
    return this.attributes[name]?.match(/\S+/g)?.map((word) => this.#parsed(word, name)) ?? [];
  }

  #parsed(word: string, name: string): number {
    const value = Number(word);
    if (value || (value === 0 && word.trim() !== '')) return value;
    // Some writers follow their machine's language.
    const withPoint = /^\s*-?\d+,\d+(e[-+]?\d+)?\s*$/i.test(word) && word.replace(',', '.');
    if (!withPoint) throw this.error(`the ${name} of <${this.name}> is ${quote(word)}, which is no number`);
    this.#report.warn(`read a decimal comma: took ${quote(word)} for ${withPoint}`, this, 'comma');
    return Number(withPoint);
  }
}

/** Elements of other namespaces are passed over with all that is in them. One that has none is read. */
export async function readXml(file: ModelFile, namespaces: RegExp, roots: Children): Promise<void> {
  const { report } = file;
  const parser = new SaxesParser();
  const element = new XmlElement(parser, report);
  /** Whether each declared prefix is one of the namespaces. Packages declare theirs once, at the root. */
  const prefixes = new Map([['xml', false]]);
  const path: (Children | undefined)[] = [roots];

  /** Nothing for a foreign name. */
  function localOf(name: string): string | undefined {
    const colon = name.indexOf(':');
    if (colon < 0) return name;
    const prefix = name.slice(0, colon);
    if (!prefixes.has(prefix)) {
      report.warn(`the XML prefix ${quote(prefix)} is never declared; read on without it`, element, 'prefix');
      prefixes.set(prefix, true);
    }
    return prefixes.get(prefix) ? name.slice(colon + 1) : undefined;
  }

  parser.on('opentag', ({ name, attributes }) => {
    for (const key in attributes)
      if (key.startsWith('xmlns:'))
        prefixes.set(key.slice('xmlns:'.length), namespaces.test(attributes[key]));
    for (const key in attributes) {
      const local = key.includes(':') && !key.startsWith('xmlns:') && localOf(key);
      if (local) attributes[local] ??= attributes[key];
    }
    element.name = localOf(name) ?? '';
    element.attributes = attributes;
    const readers = path.at(-1);
    if (path.length > MAX_DEPTH) throw element.error(`elements are nested more than ${MAX_DEPTH} deep`);
    path.push(readers && Object.hasOwn(readers, element.name) ? readers[element.name]?.(element) : undefined);
  });
  parser.on('closetag', () => path.pop());
  parser.on('error', ({ message }) => {
    throw element.error(`the XML is damaged or cut short: ${quote(message.replace(/^[\d:]+ |\.$/g, ''))}`);
  });

  const decoder = new TextDecoder();
  let isStart = true;
  for await (const chunk of (await file.open()).rest(CHUNK_BYTES)) {
    const text = decoder.decode(chunk, { stream: true });
    // Some writers put a blank line before the declaration.
    parser.write(isStart ? text.trimStart() : text);
    isStart = false;
  }
  parser.close();
}
