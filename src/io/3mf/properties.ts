// What a 3MF paints its triangles with: the core's base materials, and the groups of the materials extension.

import { type Material, srgbToLinear, type Texture, type TextureWrap } from '../../mesh/material.ts';
import { type Locator, quote } from '../file-report.ts';
import type { ModelFile } from '../model-file.ts';
import type { Children, XmlElement } from './xml.ts';

/** What a corner has. A triangle takes the material of its first. */
export interface Property {
  material: Material;
  /** Linear red, green, blue and alpha. It multiplies the material. */
  color?: number[];
  uv?: number[];
}

const WRAPS: Record<string, TextureWrap> = { mirror: 'mirror', clamp: 'clamp', none: 'clamp' };
const WHITE = [1, 1, 1, 1];
const MAX_LAYERS = 16;

/** For colours that are given by corner. */
const PAINTED: Material = {};

function colorOf(element: XmlElement, name: string): number[] {
  const text = element.text(name).trim();
  if (!/^#?([\da-f]{2}){3,4}$/i.test(text))
    throw element.error(`${quote(text)} is no colour such as "#FF8000"`);
  const [red, green, blue, alpha = 1] = Array.from(
    text.match(/\w\w/g) ?? [],
    (pair) => Number.parseInt(pair, 16) / 255,
  );
  return [...[red, green, blue].map(srgbToLinear), alpha];
}

function shadeOf({ material, color }: Property): number[] {
  return color ?? Array.from(material.baseColor ?? WHITE);
}

/** A texture hides what is under it, unless they are multiplied. */
function layered(under: Property, over: Property, method: string | undefined): Property {
  const [below, above] = [shadeOf(under), shadeOf(over)];
  if (method === 'multiply') {
    const { material, uv } = over.uv ? over : under;
    return { material: uv ? material : PAINTED, uv, color: below.map((value, k) => value * above[k]) };
  }
  if (over.uv) return over;
  if (under.uv && above[3] < 0.5) return under;
  return { material: PAINTED, color: below.map((value, k) => value + above[3] * (above[k] - value)) };
}

/** The property groups of one part of a package. Each is defined before it is used. */
export class Properties {
  readonly #file: ModelFile;
  readonly #groups = new Map<number, Property[]>();
  readonly #textures = new Map<
    number,
    { material: Material; path: string; at: Locator; look: Omit<Texture, 'image'> }
  >();
  readonly #usedMaterials = new Set<Material>();

  constructor(file: ModelFile) {
    this.#file = file;
  }

  readonly readers: Children = {
    basematerials: (group) =>
      this.#group(group, 'base', (base) => {
        const baseColor = colorOf(base, 'displaycolor');
        // Writers that know no alpha leave it 0.
        baseColor[3] ||= 1;
        const name = base.attributes.name ?? '';
        return { material: { name, baseColor, alphaMode: baseColor[3] < 1 ? 'blend' : 'opaque' } };
      }),
    colorgroup: (group) =>
      this.#group(group, 'color', (color) => ({ material: PAINTED, color: colorOf(color, 'color') })),
    texture2d: (texture) => {
      const { tilestyleu = '', tilestylev = '', filter } = texture.attributes;
      const [wrapU, wrapV] = [tilestyleu, tilestylev].map((style) =>
        Object.hasOwn(WRAPS, style) ? WRAPS[style] : 'repeat',
      );
      const path = texture.text('path');
      this.#textures.set(texture.number('id'), {
        material: { name: path.replace(/.*\//, '') },
        path,
        at: { place: texture.place },
        look: { wrapU, wrapV, filter: filter === 'nearest' ? 'nearest' : 'linear' },
      });
      return undefined;
    },
    texture2dgroup: (group) => {
      const material = this.#textures.get(group.number('texid'))?.material;
      if (!material) this.#file.report.warn('a group names a texture that does not exist', group);
      return this.#group(group, 'tex2coord', (corner) => ({
        material: material ?? PAINTED,
        uv: [corner.number('u'), 1 - corner.number('v')],
      }));
    },
    compositematerials: (group) => {
      const bases = group.numbers('matindices').map((index) => this.get(group.number('matid'), index, group));
      return this.#group(group, 'composite', (composite) => {
        const shares = composite.numbers('values').slice(0, bases.length);
        const total = shares.reduce((sum, share) => sum + share, 0);
        const mix = (k: number): number =>
          shares.reduce((sum, share, i) => sum + shadeOf(bases[i] ?? { material: PAINTED })[k] * share, 0) /
          total;
        return { material: PAINTED, color: total > 0 ? [0, 1, 2, 3].map(mix) : WHITE };
      });
    },
    multiproperties: (group) => {
      const ids = group.numbers('pids').slice(0, MAX_LAYERS);
      const methods = group.attributes.blendmethods?.trim().split(/\s+/) ?? [];
      return this.#group(group, 'multi', (multi) => {
        const indices = multi.numbers('pindices');
        const layers = ids.flatMap((id, i) => this.get(id, indices[i] ?? 0, multi) ?? []);
        const [bottom = { material: PAINTED }, ...others] = layers;
        return others.reduce((under, over, i) => layered(under, over, methods[i]), bottom);
      });
    },
  };

  /** A model without its colours is still a model, so what is missing is only a warning. */
  get(id: number, index: number, at: Locator): Property | undefined {
    const property = this.#groups.get(id)?.[index];
    if (property) this.#usedMaterials.add(property.material);
    else this.#file.report.warn(`there is no property ${index} in a group ${id}`, at, 'property');
    return property;
  }

  /** Gives the materials in use their images. */
  async loadTextures(): Promise<void> {
    for (const { material, path, at, look } of this.#textures.values()) {
      const image = this.#usedMaterials.has(material) && (await this.#file.loadImage(path, at));
      if (image) material.baseColorTexture = { image, ...look };
    }
  }

  #group(group: XmlElement, child: string, propertyOf: (element: XmlElement) => Property): Children {
    const properties: Property[] = [];
    this.#groups.set(group.number('id'), properties);
    return { [child]: (element) => void properties.push(propertyOf(element)) };
  }
}
