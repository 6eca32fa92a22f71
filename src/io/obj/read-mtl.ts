import { describeStranger } from '../detect-format.ts';
import { type Locator, quote } from '../file-report.ts';
import { parseUnusualNumber } from '../input/numbers.ts';
import { TextScanner } from '../input/text-scanner.ts';
import type { ModelFile } from '../model-file.ts';

export interface MtlMap extends Locator {
  path: string;
  /** By name, such as "-s". */
  options: Map<string, string[]>;
}

/** One material as its library states it, by keywords in lower case. */
export interface MtlEntry extends Locator {
  name: string;
  file: ModelFile;
  numbers: Map<string, number[]>;
  maps: Map<string, MtlMap>;
}

const NUMBER_KEYWORDS = /^(k[dse]|ns|d|tr|p[rm])$/;
const MAP_KEYWORDS = /^(map_\w+|bump|norm)$/;
/** An option of a map, with its words. No file name is taken for a number, since a blank must follow. */
const MAP_OPTION =
  /^(-(?:blend[uv]|cc|clamp|imfchan|type)\s+\w+|-(?:[ost]|bm|mm|boost|texres)(?:\s+[-+]?[.,\d]+(?:e[-+]?\d+)?){1,3})\s+/i;

function parseMap(statement: string, place: string): MtlMap {
  const options = new Map<string, string[]>();
  let path = statement;
  for (let option = MAP_OPTION.exec(path); option; option = MAP_OPTION.exec(path)) {
    const [name, ...words] = option[1].toLowerCase().split(/\s+/);
    options.set(name, words);
    path = path.slice(option[0].length);
  }
  return { path: path.replace(/(?<=\.\w{3,4})\s+(#|-[a-z]).*/, ''), options, place };
}

/** Reads a material library. A statement that makes no sense is skipped with a warning. */
export async function readMtl(file: ModelFile): Promise<MtlEntry[]> {
  const { report } = file;
  const reader = await file.open();
  const stranger = describeStranger(await reader.peek(1024));
  if (stranger) throw report.error(`this is ${stranger}, not a material library`);

  const text = new TextScanner(reader, report);
  const entries: MtlEntry[] = [];
  await text.readLines(() => {
    const { place } = text;
    const keyword = text.readWord().toLowerCase();
    const rest = text.readRest();
    const entry = entries.at(-1);
    if (keyword === 'newmtl') {
      entries.push({ name: rest, place, file, numbers: new Map(), maps: new Map() });
    } else if (MAP_KEYWORDS.test(keyword)) {
      if (rest !== '') entry?.maps.set(keyword, parseMap(rest, place));
    } else if (NUMBER_KEYWORDS.test(keyword)) {
      const words = rest
        .replace(/^-halo\b|#.*/gi, '')
        .trim()
        .split(/\s+/);
      const numbers = words.map((word) => parseUnusualNumber(word) ?? Number.NaN);
      if (numbers.every(Number.isFinite)) entry?.numbers.set(keyword, numbers);
      else
        report.warn(`skipped ${quote(`${keyword} ${rest}`)}, which is not numbers`, { place }, 'not numbers');
    }
  });
  return entries;
}
