// The entries of a zip archive, as files that unpack as they are read. None is written anywhere.

import {
  ERR_ENCRYPTED,
  ERR_SPLIT_ZIP_FILE,
  ERR_UNSUPPORTED_COMPRESSION,
  type FileEntry,
  Uint8ArrayReader,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import type { ZminError } from '../../errors.ts';
import { FileReport } from '../file-report.ts';
import { type Member, stepsOf } from '../files/file-set.ts';
import type { ModelFile } from '../model-file.ts';
import { readingsOf } from './entry-names.ts';

const MAX_NESTING = 4;
/** About what the record of an entry takes in memory. */
const BYTES_PER_ENTRY = 4096;

const FAULTS: Record<string, string> = {
  [ERR_ENCRYPTED]: 'it is locked with a password; unpack it first',
  [ERR_SPLIT_ZIP_FILE]: 'the archive is split over several files; unpack it first',
  [ERR_UNSUPPORTED_COMPRESSION]: 'it is packed by another method than Deflate; unpack it first',
};

function faultOf(cause: unknown, report: FileReport): ZminError {
  const fault = FAULTS[(cause as Error)?.message] ?? 'the zip data is damaged or cut short';
  return report.error(fault, undefined, { cause });
}

/** The library holds an entry to the size that it declares, so that size can be refused before any work. */
function unpack(entry: FileEntry, report: FileReport, { reading }: ModelFile): ReadableStream<Uint8Array> {
  const refusal = reading.expansion.refusalOf('entries', entry.uncompressedSize, 'the archive unpacks to');
  if (refusal) throw report.error(refusal);
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  entry.getData(writable, { preventClose: true }).then(
    () => writable.close().catch(() => {}),
    (cause) => writable.abort(faultOf(cause, report)).catch(() => {}),
  );
  return readable;
}

/** The files in the archive whose bytes these are. Their paths begin with `folder`. */
export async function listEntries(bytes: Uint8Array, archive: ModelFile, folder = ''): Promise<Member[]> {
  const { report, input, reading } = archive;
  const nesting = (input.nesting ?? 0) + 1;
  if (nesting > MAX_NESTING) throw report.error(`archives are nested more than ${MAX_NESTING} deep`);
  const zip = new ZipReader(new Uint8ArrayReader(bytes), {
    strictness: 'tolerant',
    checkCrc32: true,
    useWebWorkers: false,
    // The platform's stream unpacks all that it is handed before anything can count it.
    useCompressionStream: false,
  });
  const entries = zip.getEntriesGenerator();
  const members: Member[] = [];
  for (;;) {
    const { done, value: entry } = await entries
      .next()
      .catch((cause) => Promise.reject(faultOf(cause, report)));
    if (done) return members;
    archive.reserve('geometry', BYTES_PER_ENTRY, undefined, 'its entries ask for');
    if (entry.directory) continue;
    const names = entry.extraFieldUnicodePath
      ? [entry.filename]
      : readingsOf(entry.rawFilename, entry.filename);
    const [path, ...aliases] = names.map((name) => stepsOf(name.replaceAll('\\', '/')).join('/'));
    const name = `${input.name}/${path}`;
    const open = async (): Promise<ReadableStream<Uint8Array>> =>
      unpack(entry, new FileReport(name, reading.warnings), archive);
    members.push({
      path: folder + path,
      aliases: aliases.map((alias) => folder + alias),
      file: { name, nesting, byteCount: entry.uncompressedSize, open },
    });
  }
}
