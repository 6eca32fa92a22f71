import type { Material } from '../../mesh/material.ts';
import { type Locator, quote } from '../file-report.ts';
import type { ModelFile } from '../model-file.ts';
import { PLAIN_COLOR, toMaterial } from './mtl-material.ts';
import { type MtlEntry, readMtl } from './read-mtl.ts';

/** A name in the OBJ file, and where it first stands. */
export interface Mention extends Locator {
  name: string;
}

/** What exporters write for having no material. */
const NO_MATERIAL = /^(|\(null\)|none|default)$/i;
/** One statement may name several libraries, and one name may have blanks in it. */
const BETWEEN_LIBRARIES = /(?<=\.mtl["']?)\s+/i;

function looseKey(name: string): string {
  return name
    .replace(/^["']|["']$/g, '')
    .replace(/\s+/g, ' ')
    .normalize()
    .toLowerCase();
}

/** Whoever gzips a model may gzip its whole folder. */
function findLibrary(path: string, at: Locator, file: ModelFile): Promise<ModelFile> {
  const follow = (reference: string): Promise<ModelFile> => file.follow(reference, 'material library', at);
  if (!/\.gz$/i.test(file.report.name)) return follow(path);
  // The last try gives the error again under the name that the file has.
  return follow(path)
    .catch(() => follow(`${path}.gz`))
    .catch(() => follow(path));
}

/** The material for each name, or nothing if no library defines any of them. */
export async function findMaterials(
  libraries: Mention[],
  uses: Mention[],
  file: ModelFile,
): Promise<Material[] | undefined> {
  const exact = new Map<string, MtlEntry>();
  const loose = new Map<string, MtlEntry>();
  const paths = new Set<string>();
  let isAnyUnread = false;
  for (const library of libraries) {
    for (const path of library.name.split(BETWEEN_LIBRARIES)) {
      if (path.startsWith('#') && paths.size > 0) break;
      if (path === '' || paths.has(path)) continue;
      paths.add(path);
      const entries = await file.optional(async () => readMtl(await findLibrary(path, library, file)));
      isAnyUnread ||= !entries;
      for (const entry of entries ?? []) {
        exact.set(entry.name, entry);
        loose.set(looseKey(entry.name), entry);
      }
    }
  }

  const entries = uses.map(({ name, place }) => {
    const entry =
      exact.get(name) ?? loose.get(looseKey(name)) ?? loose.get(looseKey(name.replace(/\s*#.*/, '')));
    if (!entry && !isAnyUnread && !NO_MATERIAL.test(name)) {
      file.report.warn(`no library defines the material ${quote(name)}`, { place }, 'undefined material');
    }
    return entry;
  });
  if (uses.length === 1 || entries.every((entry) => !entry)) return undefined;

  const materials: Material[] = [];
  for (const [index, entry] of entries.entries()) {
    materials.push(
      entry ? await toMaterial(entry) : { name: uses[index].name, baseColor: [...PLAIN_COLOR, 1] },
    );
  }
  return materials;
}
