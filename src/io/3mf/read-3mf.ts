// A 3MF package: the core specification, with the materials and production extensions.

import { mat4d } from 'wgpu-matrix';
import { fileSet, type Member } from '../files/file-set.ts';
import { BYTES_PER_PART, beyond, limitOf } from '../limits.ts';
import type { ContentsNode, FileContents } from '../model-contents.ts';
import { ModelFile } from '../model-file.ts';
import { assemble } from '../polygon-model.ts';
import { MILLIMETRES_IN } from '../units.ts';
import { NOT_IN_ARCHIVE } from '../zip/model-in-archive.ts';
import { type ModelPart, type PartObject, type Placing, readModelPart } from './model-part.ts';
import { readXml } from './xml.ts';

const DEFAULT_UNIT = 'mm';

/** An object with all that it is made of. Each is resolved once, however often it is placed. */
interface Assembly {
  name: string;
  mesh: number | undefined;
  children: { assembly: Assembly; transform: Float64Array | undefined }[];
  /** Of the whole tree, with the object itself. */
  parts: number;
  depth: number;
}

/** The part that the package's relationships name, or else the one in the usual place. */
async function findRootPart(entries: Member[], archive: ModelFile): Promise<ModelFile> {
  const inputs = fileSet(entries, NOT_IN_ARCHIVE);
  const fileLike = (pattern: RegExp): ModelFile | undefined => {
    const input = inputs[entries.findIndex(({ path }) => pattern.test(path))];
    return input && new ModelFile(input, archive.reading);
  };
  const relationships = fileLike(/^_rels\/\.rels$/i);
  const named = await relationships?.optional(async () => {
    let target: string | undefined;
    await readXml(relationships, /relationships/, {
      Relationships: () => ({
        Relationship: ({ attributes }) => {
          if (attributes.Type?.endsWith('/3dmodel')) target ??= attributes.Target;
          return undefined;
        },
      }),
    });
    return target === undefined
      ? undefined
      : relationships.follow(`/${target}`, 'model', { place: 'its target' });
  });
  const root = named ?? fileLike(/^3D\/3dmodel\.model$/i) ?? fileLike(/\.model$/i);
  if (!root) throw archive.report.error('the 3MF has no model in it');
  return root;
}

class BuildReader {
  readonly contents: FileContents;
  readonly #root: ModelPart;
  readonly #parts: Map<string, ModelPart>;
  /** One that is being resolved has nothing yet. */
  readonly #assemblies = new Map<PartObject, Assembly | undefined>();

  constructor(root: ModelPart) {
    this.#root = root;
    this.#parts = new Map([[root.file.input.name, root]]);
    this.contents = {
      meshes: [],
      root: { name: '', children: [] },
      cameras: [],
      unit: root.unit ?? DEFAULT_UNIT,
    };
  }

  async assemble(object: PartObject, part: ModelPart, depth: number): Promise<Assembly> {
    const { limits, report } = part.file;
    const [mesh] = object.takeMesh ? assemble(object.takeMesh()).meshes : [];
    const number = mesh && this.contents.meshes.push(mesh) - 1;
    const whole: Assembly = { name: object.name, mesh: number, children: [], parts: 1, depth: 1 };
    this.#assemblies.set(object, undefined);
    for (const placing of object.components) {
      if (depth >= limitOf(limits, 'maxDepth')) throw report.error(beyond(limits, 'maxDepth'), placing);
      const child = await this.#resolve(placing, part, depth + 1);
      whole.children.push(child);
      whole.parts += child.assembly.parts;
      whole.depth = Math.max(whole.depth, child.assembly.depth + 1);
    }
    this.#assemblies.set(object, whole);
    return whole;
  }

  async #resolve(placing: Placing, from: ModelPart, depth: number): Promise<Assembly['children'][number]> {
    const { report } = from.file;
    const { path, objectId } = placing;
    const part = path ? await this.#partIn(await from.file.follow(path, 'part', placing)) : from;
    const object = part.objects.get(objectId);
    if (!object) throw report.error(`there is no object ${objectId}`, placing);
    const known = this.#assemblies.get(object);
    if (!known && this.#assemblies.has(object))
      throw report.error(`object ${objectId} contains itself: there is a cycle`, placing);

    const [outer, inner] = [from, part].map(
      ({ unit }) => MILLIMETRES_IN[unit ?? this.#root.unit ?? DEFAULT_UNIT],
    );
    const transform =
      outer === inner
        ? placing.transform
        : mat4d.uniformScale(placing.transform ?? mat4d.identity(), inner / outer);
    return { assembly: known ?? (await this.assemble(object, part, depth)), transform };
  }

  async #partIn(file: ModelFile): Promise<ModelPart> {
    const part = this.#parts.get(file.input.name) ?? (await readModelPart(file));
    this.#parts.set(file.input.name, part);
    return part;
  }
}

/** Gives each placement a node of its own, without recursion. */
function expand(assembly: Assembly, root: ContentsNode): void {
  const waiting = [{ assembly, node: root }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    for (const { assembly: child, transform } of next.assembly.children) {
      const node = { name: child.name, transform, mesh: child.mesh, children: [] };
      next.node.children.push(node);
      waiting.push({ assembly: child, node });
    }
  }
}

/** Reads the items of the build. Objects that it does not reach are left out. */
export async function read3mf(entries: Member[], archive: ModelFile): Promise<FileContents> {
  const part = await readModelPart(await findRootPart(entries, archive));
  const { limits, report } = part.file;
  if (part.build.length === 0 && part.objects.size > 0) throw report.error('the build has no items');
  const reader = new BuildReader(part);
  const build = await reader.assemble({ name: '', components: part.build }, part, 0);
  const parts = build.parts - 1;
  if (build.depth - 1 > limitOf(limits, 'maxDepth')) throw report.error(beyond(limits, 'maxDepth'));
  if (parts > limitOf(limits, 'maxParts')) throw report.error(beyond(limits, 'maxParts'));
  part.file.reserve('geometry', BYTES_PER_PART * parts, undefined, `its ${parts} parts ask for`);
  expand(build, reader.contents.root);
  return reader.contents;
}
