import { Command } from 'commander';
import type { Size } from '../gpu/image.ts';
import type { Manifest } from '../io/baked/manifest.ts';
import { type Offers, offersOf } from '../io/choices.ts';
import { printable } from '../io/file-report.ts';
import { type LoadProgress, type NamedContents, readContents } from '../io/loading/read-model.ts';
import { type Measures, measureModel } from '../io/measure-model.ts';
import type { ContentsNode, ReadMesh } from '../io/model-contents.ts';
import type { Geometry } from '../mesh/geometry.ts';
import { MATERIAL_DEFAULTS, type Material, TEXTURE_SLOTS, type TextureSlot } from '../mesh/material.ts';
import { choicesOf, limitsOf, READING_FLAGS, type ReadingFlags } from '../render/options/flags.ts';
import { isEmpty } from '../viewing/bounds.ts';
import { locationOf } from './files.ts';
import { MODEL_FORMATS, withFlags } from './flags.ts';
import { progressText } from './load-models.ts';
import { showProgress } from './report.ts';

interface MaterialInfo {
  name: string;
  baseColor: number[];
  metallic: number;
  roughness: number;
  alphaMode: string;
  doubleSided: boolean;
  /** By slot. */
  textures: Record<string, { width: number; height: number }>;
}

interface Info extends Omit<Measures, 'bounds'>, Offers {
  name: string;
  meshes: number;
  bounds: Measures['bounds'] | null;
  /** Of a baked model: the coarsest step of its grids, or 0 if it keeps every bit. */
  precision?: number;
  materials: MaterialInfo[];
  cameras: { name: string; type: string }[];
  warnings: string[];
}

const EXAMPLES = `
Examples:
  zmin info part.stl
  zmin info scene.glb --json`;

const LABEL_COLUMNS = 11;

function materialInfo(
  material: Omit<Material, TextureSlot>,
  imageIn: (slot: TextureSlot) => Size | undefined,
): MaterialInfo {
  const textures: MaterialInfo['textures'] = {};
  for (const slot of TEXTURE_SLOTS) {
    const image = imageIn(slot);
    if (image) textures[slot.replace('Texture', '')] = { width: image.width, height: image.height };
  }
  return {
    name: material.name ?? '',
    baseColor: Array.from(material.baseColor ?? MATERIAL_DEFAULTS.baseColor),
    metallic: material.metallic ?? MATERIAL_DEFAULTS.metallic,
    roughness: material.roughness ?? MATERIAL_DEFAULTS.roughness,
    alphaMode: material.alphaMode ?? MATERIAL_DEFAULTS.alphaMode,
    doubleSided: material.doubleSided ?? MATERIAL_DEFAULTS.doubleSided,
    textures,
  };
}

/** What stands in where a file gives no material has no name at all. */
function isNamed({ name }: { name?: string }): boolean {
  return name !== undefined;
}

type Details = Pick<Info, keyof Measures | 'precision' | 'materials'>;

function detailsOfSource(meshes: ReadMesh[], root: ContentsNode): Details {
  const { bounds, ...totals } = measureModel({ meshes, root });
  const materials = new Set(meshes.flatMap((mesh) => mesh.materials?.filter(isNamed) ?? []));
  return {
    ...totals,
    bounds: isEmpty(bounds) ? null : bounds,
    materials: Array.from(materials, (material) => materialInfo(material, (slot) => material[slot]?.image)),
  };
}

/** They were measured when it was baked, so no page is fetched for them. */
function detailsOfBaked({ measures, materials, images }: Manifest): Details {
  return {
    ...measures,
    bounds: measures.bounds ?? null,
    materials: materials
      .filter(isNamed)
      .map((material) => materialInfo(material, (slot) => images[material.textures[slot]?.image ?? -1])),
  };
}

function infoOf(contents: NamedContents<ReadMesh | Geometry>): Info {
  const { name, meshes, root, cameras, warnings, baked } = contents;
  return {
    name,
    meshes: meshes.length,
    ...(baked ? detailsOfBaked(baked.manifest) : detailsOfSource(meshes as ReadMesh[], root)),
    cameras: cameras.map(({ name, type }) => ({ name, type })),
    ...offersOf(contents),
    warnings,
  };
}

/** Seven digits, or as many more as keep the thousandths of a distant coordinate. */
function formatNumber(value: number): string {
  return String(Number(Math.abs(value) < 1e4 ? value.toPrecision(7) : value.toFixed(3)));
}

function textOf(info: Info): string {
  const { bounds } = info;
  const vector = (values: number[]): string => values.map(formatNumber).join(', ');
  const counts = (['objects', 'meshes', 'triangles', 'lines', 'points'] as const).filter(
    (key) => info[key] > 0 || key === 'triangles',
  );
  const rows: Record<string, string[]> = {
    file: [info.name],
    ...Object.fromEntries(counts.map((key) => [key, [info[key].toLocaleString('en')]])),
    area: [formatNumber(info.area)],
    bounds: [bounds ? `(${vector(bounds.min)}) to (${vector(bounds.max)})` : 'none'],
    size: bounds ? [vector(bounds.max.map((most, axis) => most - bounds.min[axis]))] : [],
    precision:
      info.precision === undefined
        ? []
        : [info.precision === 0 ? '0 (every bit)' : formatNumber(info.precision)],
    materials: info.materials.map(({ name, textures }) =>
      [
        name || '(unnamed)',
        ...Object.entries(textures).map(([slot, { width, height }]) => `${slot} ${width}x${height}`),
      ].join(', '),
    ),
    cameras: info.cameras.map(({ name, type }) => `${name || '(unnamed)'}, ${type}`),
    variants: info.variants ?? [],
    animations:
      info.animations?.map(({ name, durationSeconds }) => `${name}, ${formatNumber(durationSeconds)} s`) ??
      [],
    warnings: info.warnings,
  };
  return Object.entries(rows)
    .flatMap(([label, lines]) =>
      lines.map((line, at) => (at === 0 ? label : '').padEnd(LABEL_COLUMNS) + printable(line)),
    )
    .join('\n');
}

async function printInfo(path: string, flags: ReadingFlags & { json?: boolean }): Promise<void> {
  const onProgress = (progress: LoadProgress): void => showProgress(progressText(progress));
  const info = infoOf(
    await readContents(locationOf(path), { name: path, onProgress, ...limitsOf(flags), ...choicesOf(flags) }),
  );
  showProgress('');
  const text = flags.json ? JSON.stringify(info, undefined, 2) : textOf(info);
  // A reader that has seen enough, such as head, may close the pipe.
  process.stdout.on('error', () => {});
  await new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
}

export function infoCommand(): Command {
  const command = new Command('info')
    .description("print a model's counts, area, bounds, materials and warnings")
    .argument('<model>', MODEL_FORMATS)
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(printInfo);
  return withFlags(command, { Reading: READING_FLAGS });
}
