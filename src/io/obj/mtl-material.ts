import type { DecodedImage, Material, Texture } from '../../mesh/material.ts';
import { srgbToLinear } from '../../mesh/material.ts';
import { saturate } from '../colors.ts';
import { quote } from '../file-report.ts';
import { parseUnusualNumber } from '../input/numbers.ts';
import type { MtlEntry, MtlMap } from './read-mtl.ts';

/** Linear, for a material that gives no colour. */
export const PLAIN_COLOR = [0.7, 0.7, 0.7];
const WHITE = [1, 1, 1];
const SAMPLED_PIXELS = 256;

function colorOf({ numbers }: MtlEntry, keyword: string): number[] | undefined {
  const [red, green = red, blue = green] = numbers.get(keyword) ?? [];
  if (red === undefined) return undefined;
  const isBytes = keyword === 'kd' && Math.max(red, green, blue) >= 2;
  return [red, green, blue].map((value) => srgbToLinear(saturate(isBytes ? value / 255 : value)));
}

/** A map multiplies its colour, but exporters that mean it to stand alone write black or nothing. */
function factorOf(color: number[] | undefined, texture: Texture | undefined): number[] | undefined {
  return texture && !color?.some((value) => value > 0) ? WHITE : color;
}

function optionOf(map: MtlMap | undefined, name: string): number[] {
  return map?.options.get(name)?.map((word) => parseUnusualNumber(word) ?? 0) ?? [];
}

async function textureOf({ maps, file }: MtlEntry, keyword: string): Promise<Texture | undefined> {
  const map = maps.get(keyword);
  const image = map && (await file.loadImage(map.path, map));
  if (!map || !image) return undefined;
  const texture: Texture = { image };
  if (map.options.get('-clamp')?.[0] === 'on') Object.assign(texture, { wrapU: 'clamp', wrapV: 'clamp' });
  const [scaleU = 1, scaleV = 1] = optionOf(map, '-s');
  const [offsetU = 0, offsetV = 0] = optionOf(map, '-o');
  // The options hold for a v that runs up.
  const transform = [scaleU, 0, 0, scaleV, offsetU, 1 - scaleV - offsetV];
  if (transform.join() !== '1,0,0,1,0,0' && transform.every(Number.isFinite)) texture.transform = transform;
  return texture;
}

/** Exporters give both heights and normals as "bump". Normals lean to blue, and heights are grey. */
function looksLikeNormals({ data }: DecodedImage): boolean {
  const step = 4 * Math.ceil(data.length / 4 / SAMPLED_PIXELS);
  let lean = 0;
  for (let at = 0; at < data.length; at += step) lean += data[at + 2] - (data[at] + data[at + 1]) / 2 - 48;
  return lean > 0;
}

async function normalsOf(entry: MtlEntry): Promise<Pick<Material, 'normalTexture' | 'normalScale'>> {
  const keyword = ['norm', 'map_norm', 'map_kn', 'map_bump', 'bump'].find((name) => entry.maps.has(name));
  const normalTexture = keyword && (await textureOf(entry, keyword));
  if (!normalTexture) return {};
  const map = entry.maps.get(keyword);
  if (!keyword.includes('bump') || looksLikeNormals(normalTexture.image)) {
    return { normalTexture, normalScale: optionOf(map, '-bm').filter(Number.isFinite)[0] };
  }
  entry.file.report.warn('left out a bump map of heights; only maps of normals are drawn', map);
  return {};
}

const cutOuts = new WeakMap<DecodedImage, Map<DecodedImage | undefined, DecodedImage>>();

/** Each pair of images is merged once, however many materials name it. */
function cutOut(color: DecodedImage | undefined, opacity: DecodedImage, entry: MtlEntry): DecodedImage {
  const made = cutOuts.get(opacity) ?? new Map<DecodedImage | undefined, DecodedImage>();
  cutOuts.set(opacity, made);
  const { width, height } = color ?? opacity;
  if (!made.has(color)) entry.file.reserve('pixels', 4 * width * height, entry, 'the images unpack to');
  const image = made.get(color) ?? merged(color, opacity);
  made.set(color, image);
  return image;
}

/** The colour of one image with the opacity of another: its alpha if it has any, and otherwise its grey. */
function merged(color: DecodedImage | undefined, opacity: DecodedImage): DecodedImage {
  const channel = opacity.data.some((value, at) => at % 4 === 3 && value < 255) ? 3 : 1;
  if (color === opacity && channel === 3) return color;
  const { width, height } = color ?? opacity;
  const data = color ? Uint8Array.from(color.data) : new Uint8Array(4 * width * height).fill(255);
  // An opaque image that is named for both is not meant to fade with its own brightness.
  for (let y = 0; y < height && color !== opacity; y++) {
    const row = opacity.width * Math.floor(((y + 0.5) * opacity.height) / height);
    for (let x = 0; x < width; x++) {
      const pixel = row + Math.floor(((x + 0.5) * opacity.width) / width);
      data[4 * (y * width + x) + 3] = opacity.data[4 * pixel + channel];
    }
  }
  return { width, height, data };
}

function opacityOf(entry: MtlEntry): number {
  const { numbers, name, file } = entry;
  const opacity = saturate(numbers.get('d')?.[0] ?? 1 - (numbers.get('tr')?.[0] ?? 0));
  if (opacity > 0) return opacity;
  const cause = `drew the invisible material ${quote(name)} opaque, since exporters mix up "d" and "Tr"`;
  file.report.warn(cause, entry, 'invisible');
  return 1;
}

/** Matches the width of Phong's highlight: Walter et al., "Microfacet Models for Refraction" (2007). */
function roughnessOf({ numbers }: MtlEntry): number | undefined {
  const [given] = numbers.get('pr') ?? [];
  const [exponent] = numbers.get('ns') ?? [];
  if (given !== undefined) return saturate(given);
  if (numbers.get('ks')?.every((value) => value === 0)) return 1;
  return exponent === undefined ? undefined : (2 / (Math.max(exponent, 0) + 2)) ** 0.25;
}

/** Loads the entry's images, and restates it in the metallic-roughness model. */
export async function toMaterial(entry: MtlEntry): Promise<Material> {
  const diffuse = await textureOf(entry, 'map_kd');
  const cutter = await textureOf(entry, 'map_d');
  const emissiveTexture = await textureOf(entry, 'map_ke');
  const opacity = opacityOf(entry);
  const [metallic] = entry.numbers.get('pm')?.map(saturate) ?? [];
  return {
    name: entry.name,
    baseColor: [...(factorOf(colorOf(entry, 'kd'), diffuse) ?? PLAIN_COLOR), opacity],
    baseColorTexture: cutter
      ? { ...(diffuse ?? cutter), image: cutOut(diffuse?.image, cutter.image, entry) }
      : diffuse,
    emissive: factorOf(colorOf(entry, 'ke'), emissiveTexture),
    emissiveTexture,
    metallic,
    roughness: roughnessOf(entry),
    alphaMode: opacity < 1 ? 'blend' : cutter ? 'mask' : 'opaque',
    ...(await normalsOf(entry)),
  };
}
