import { ZminError } from '../errors.ts';
import type { MeshSource } from '../geometry/mesh-source.ts';
import { triangulate } from '../geometry/triangulate.ts';
import { detectFormat, type Format } from './detect-format.ts';
import { FileReport } from './file-report.ts';
import type { FloatArray } from './growing-array.ts';
import type { ByteReader } from './input/byte-reader.ts';
import { openInput } from './input/open-input.ts';
import type { ModelContents } from './model-contents.ts';
import { readObj } from './obj/read-obj.ts';
import { readPly } from './ply/read-ply.ts';
import type { PolygonMesh } from './polygon-list.ts';

export interface ReadModelOptions {
  /** What messages call the file. It has no say in the format. */
  name: string;
  /** The most bytes to read, after unpacking. Left out: 4 GiB, and gzip may expand 200-fold at most. */
  maxBytes?: number;
}

const READERS: Record<Format, (reader: ByteReader, report: FileReport) => Promise<PolygonMesh>> = {
  obj: readObj,
  ply: readPly,
};

/**
 * Reads a PLY or OBJ model, gzipped or not, as its bytes arrive. A bad file rejects with a
 * `ZminError` of kind `file`, and its stream is cancelled.
 *
 * @example
 * const { meshes, root } = await readModel(file.stream(), { name: file.name });
 */
export async function readModel(
  input: Uint8Array | ReadableStream<Uint8Array>,
  { name, maxBytes }: ReadModelOptions,
): Promise<ModelContents> {
  if (maxBytes !== undefined && !(maxBytes > 0)) {
    throw new ZminError('argument', `maxBytes must be a positive number, not ${maxBytes}`);
  }
  const report = new FileReport(name);
  const reading = new AbortController();
  try {
    const reader = await openInput(input, report, reading.signal, maxBytes);
    const mesh = await READERS[await detectFormat(reader, report)](reader, report);
    const meshes = [toMeshSource(mesh, report)];
    return { meshes, root: { name: '', mesh: 0, children: [] }, cameras: [], warnings: report.warnings };
  } finally {
    reading.abort();
  }
}

function toMeshSource(mesh: PolygonMesh, report: FileReport): MeshSource {
  const { positions, normals, polygons, hasLines } = mesh;
  const triangles = triangulate(positions, polygons);
  if (triangles.indices.length === 0) {
    const instead = hasLines ? ', only lines' : positions.length > 0 ? ', only points' : '';
    throw report.error(`the file has no faces${instead}`);
  }

  forEachNonFinite(positions, () =>
    report.warn('a vertex has a NaN or infinite coordinate, so its triangles are not drawn'),
  );
  if (!normals) return { positions, ...triangles };
  forEachNonFinite(normals, (at) => {
    report.warn('a normal is NaN or infinite, so its triangles shade flat');
    normals.fill(0, at, at + 3);
  });
  return { positions, normals, ...triangles };
}

function forEachNonFinite(vectors: FloatArray, visit: (at: number) => void): void {
  const { isFinite: finite } = Number;
  for (let at = 0; at < vectors.length; at += 3) {
    if (!(finite(vectors[at]) && finite(vectors[at + 1]) && finite(vectors[at + 2]))) visit(at);
  }
}
