import { mat4d } from 'wgpu-matrix';
import type { Light } from '../../mesh/lights.ts';
import type { Material } from '../../mesh/material.ts';
import { checkChoices, offersOf } from '../choices.ts';
import type { Locator } from '../file-report.ts';
import type { ByteReader } from '../input/byte-reader.ts';
import type { ContentsNode, FileContents } from '../model-contents.ts';
import type { ModelFile } from '../model-file.ts';
import { composeMatrix } from '../motion.ts';
import { readAnimations } from './animations.ts';
import { Buffers } from './buffers.ts';
import { cameraOf } from './cameras.ts';
import { openContainer } from './container.ts';
import { AccessorDecoder, floatsOf } from './decode-accessors.ts';
import { joinPrimitives, type PaintedGeometry } from './geometry.ts';
import { Hierarchy, instancingOf, localMatrix } from './hierarchy.ts';
import { lightOf } from './lights.ts';
import { Materials } from './materials.ts';
import { type AttributeNames, accessorsOf, type Pose, PrimitiveReader } from './primitives.ts';
import { checkGltf, type Gltf, type GltfPrimitive } from './schema.ts';

/** A mesh of the file in one pose. Nodes that agree on all of this share it. */
interface PosedMesh {
  mesh: number;
  weights: number[];
  skin?: number;
  /** The node, if the mesh is only partly skinned. */
  holder?: number;
  /** Among the model's meshes, once it is read, unless it has nothing to draw. */
  number?: number;
}

/** A primitive's materials, as in `PaintedGeometry`, and the attributes that their textures read. */
interface Paint {
  materials: Material[];
  names: AttributeNames;
}

/** About what an index costs once its vertex is copied. */
const BYTES_PER_INDEX = 12;

const INSTANCE_LISTS = [
  { name: 'TRANSLATION', type: 'VEC3', width: 3 },
  { name: 'ROTATION', type: 'VEC4', width: 4 },
  { name: 'SCALE', type: 'VEC3', width: 3 },
] as const;

/** Reads the default scene of a glTF or GLB file, in the chosen variant and pose. */
export async function readGltf(
  reader: ByteReader,
  file: ModelFile,
  keepsVariants: boolean,
): Promise<FileContents> {
  const bytes = await reader.peek(Infinity);
  const { json, binary } = openContainer(bytes, file.report);
  const gltf = checkGltf(json, file.report);
  if (gltf.nodes.length === 0 && gltf.meshes.length > 0) {
    file.report.warn('there are no nodes, so each mesh is drawn once, where it is');
    const nodes = gltf.meshes.map((_, mesh) => ({ mesh }));
    const placed = checkGltf({ ...(json as object), nodes, scenes: [], scene: undefined }, file.report);
    Object.assign(gltf, placed);
  }
  return new SceneReader(gltf, new Buffers(gltf, file, binary), file, keepsVariants).read();
}

class SceneReader {
  private readonly gltf: Gltf;
  private readonly buffers: Buffers;
  private readonly file: ModelFile;
  private readonly hierarchy: Hierarchy;
  private readonly materials: Materials;
  private readonly accessors: AccessorDecoder;
  private readonly primitives: PrimitiveReader;
  private readonly lights: Light[];
  private readonly variants: string[];
  /** Those whose materials each mesh gets beside its own. */
  private readonly keptVariants: string[];
  private readonly paints = new Map<GltfPrimitive, Paint>();
  private readonly contents: FileContents = { meshes: [], root: { name: '', children: [] }, cameras: [] };

  constructor(gltf: Gltf, buffers: Buffers, file: ModelFile, keepsVariants: boolean) {
    this.gltf = gltf;
    this.buffers = buffers;
    this.file = file;
    this.hierarchy = new Hierarchy(gltf, file);
    this.materials = new Materials(gltf, buffers, file);
    this.accessors = new AccessorDecoder(gltf, buffers, file.report);
    this.primitives = new PrimitiveReader(this.accessors, file.report);
    const extensions = gltf.extensions(file.report);
    this.lights = extensions?.KHR_lights_punctual(file.report)?.lights.map(lightOf) ?? [];
    this.variants =
      extensions?.KHR_materials_variants(file.report)?.variants.map(({ name }, i) => name || `${i}`) ?? [];
    this.keptVariants = keepsVariants ? [...new Set(this.variants)] : [];
  }

  async read(): Promise<FileContents> {
    const { nodes } = this.gltf;
    const { animations, motions } = await readAnimations(this.gltf, this.buffers, this.file);
    const offers = offersOf({ unit: 'm', variants: [...new Set(this.variants)], animations });
    checkChoices(this.file.choices, offers, this.file.report);
    // The buffers of instances come first, since their size vouches for the number of parts.
    const placements = await this.hierarchy.placements((accessor) => this.accessors.add(accessor));
    const poses = new Map<number | string, PosedMesh>();
    const posesOfNodes = new Array<PosedMesh | undefined>(nodes.length);
    for (const { index } of placements) {
      const posed = posesOfNodes[index] ? undefined : this.poseOf(index);
      if (!posed) continue;
      const isPosed = posed.weights.length > 0 || posed.skin !== undefined;
      const key = isPosed ? JSON.stringify(posed) : posed.mesh;
      if (!poses.has(key)) poses.set(key, posed);
      posesOfNodes[index] = poses.get(key);
    }

    for (const posed of poses.values()) await this.gather(posed);
    await this.accessors.decode();
    for (const posed of poses.values()) posed.number = this.addMesh(posed);

    const made: ContentsNode[] = [];
    for (const { index, parent } of placements) {
      const posed = posesOfNodes[index];
      const node = this.makeNode(index, posed?.number, posed?.skin !== undefined);
      (parent === undefined ? this.contents.root : made[parent]).children.push(node);
      made.push(node);
    }

    // A joint that only bends a skin has nothing to move afterwards.
    const carries = made.map(
      ({ mesh, light, children }) => !!light || (mesh ?? children[0]?.mesh) !== undefined,
    );
    for (let i = motions.size > 0 ? made.length - 1 : -1; i >= 0; i--) {
      const { index, parent } = placements[i];
      if (carries[i] && parent !== undefined) carries[parent] = true;
      if (carries[i] && motions.has(index)) made[i].motion = motions.get(index);
    }
    return { ...this.contents, ...offers };
  }

  private poseOf(node: number): PosedMesh | undefined {
    const { mesh, skin, weights } = this.gltf.nodes[node];
    if (mesh === undefined) return undefined;
    const given = this.gltf.meshes[mesh];
    const posed = { mesh, weights: weights ?? given.weights };
    const jointed = given.primitives.filter(({ attributes }) => 'JOINTS_0' in attributes);
    if (skin === undefined || jointed.length === 0) return posed;
    return { ...posed, skin, holder: jointed.length < given.primitives.length ? node : undefined };
  }

  /** Names all that a mesh needs, since accessors are decoded together. */
  private async gather({ mesh, weights, skin }: PosedMesh): Promise<void> {
    const { accessors, gltf } = this;
    for (const primitive of gltf.meshes[mesh].primitives) {
      primitive.indices = await accessors.addPacked(primitive);
      const paint =
        this.paints.get(primitive) ?? (await this.paintOf(primitive, { place: `meshes[${mesh}]` }));
      this.paints.set(primitive, paint);
      for (const index of accessorsOf(primitive, weights, paint.names, skin !== undefined))
        await accessors.add(index);
    }
    const inverses = gltf.skins[skin ?? -1]?.inverseBindMatrices;
    if (inverses !== undefined) await accessors.add(inverses);
  }

  private async paintOf(primitive: GltfPrimitive, at: Locator): Promise<Paint> {
    const { file, gltf } = this;
    const { attributes, extensions, targets } = primitive;
    const mappings =
      this.variants.length > 0 ? extensions.KHR_materials_variants(file.report)?.mappings : undefined;
    const materialIn = (name: string | undefined): number | undefined =>
      mappings?.find(({ variants }) => variants.some((i) => name !== undefined && this.variants[i] === name))
        ?.material ?? primitive.material;
    const { materials, uvSets } = await this.materials.get(
      [file.choices.variant, ...this.keptVariants].map(materialIn),
    );

    const ifSound = async (name: string, type: string): Promise<string | undefined> =>
      file.optional(async () => {
        if (!(name in attributes)) return undefined;
        const given = gltf.accessors[attributes[name]];
        if (given.type !== type || given.count < gltf.accessors[attributes.POSITION]?.count)
          throw file.report.error(`ignored ${name}, which lacks a ${type} for each vertex`, at);
        await this.accessors.add(attributes[name]);
        return name;
      });
    // Where a mesh bends, its triangles' own tangents are the better ones.
    const usesTangents =
      'NORMAL' in attributes &&
      !('JOINTS_0' in attributes) &&
      targets.length === 0 &&
      materials.some((material) => material.normalTexture ?? material.clearcoatNormalTexture);
    const names = {
      uvs: `TEXCOORD_${uvSets[0]}`,
      secondUvs: uvSets.length > 1 ? await ifSound(`TEXCOORD_${uvSets[1]}`, 'VEC2') : undefined,
      tangents: usesTangents ? await ifSound('TANGENT', 'VEC4') : undefined,
    };
    return { materials, names };
  }

  /** Returns its number, unless it has nothing to draw. */
  private addMesh({ mesh, weights, skin, holder }: PosedMesh): number | undefined {
    const pose: Pose = { weights };
    if (skin !== undefined) {
      const unskinned = holder === undefined ? mat4d.identity() : this.hierarchy.worldMatrix(holder);
      pose.skin = { joints: this.jointsOf(skin), unskinned };
    }
    const geometries: PaintedGeometry[] = [];
    for (const [index, primitive] of this.gltf.meshes[mesh].primitives.entries()) {
      const at = { place: `meshes[${mesh}].primitives[${index}]` };
      if (!('POSITION' in primitive.attributes)) {
        this.file.report.warn('skipped a primitive that has no positions', at);
        continue;
      }
      this.buffers.reserve(BYTES_PER_INDEX * this.primitives.lengthOf(primitive), at);
      const { materials, names } = this.paints.get(primitive) as Paint;
      const geometry = this.primitives.read(primitive, pose, names, at);
      if (geometry.corners.length > 0) geometries.push(Object.assign(geometry, { materials }));
    }
    return geometries.length > 0
      ? this.contents.meshes.push(joinPrimitives(geometries, this.keptVariants)) - 1
      : undefined;
  }

  private jointsOf(skin: number): Float64Array[] {
    const { joints, inverseBindMatrices } = this.gltf.skins[skin];
    const matrices = joints.map((joint) => this.hierarchy.worldMatrix(joint));
    if (inverseBindMatrices === undefined) return matrices;
    const inverses = floatsOf(this.accessors.get(inverseBindMatrices, 'MAT4'), 'MAT4');
    if (inverses.length < 16 * joints.length) {
      throw this.file.report.error('there are fewer inverse bind matrices than joints', {
        place: `skins[${skin}]`,
      });
    }
    return matrices.map((matrix, at) => mat4d.multiply(matrix, inverses.subarray(16 * at, 16 * at + 16)));
  }

  private makeNode(index: number, mesh: number | undefined, isSkinned: boolean): ContentsNode {
    const given = this.gltf.nodes[index];
    const name = given.name || (this.gltf.meshes[given.mesh ?? -1]?.name ?? '');
    const node: ContentsNode = { name, transform: localMatrix(given), children: [] };
    if (given.camera !== undefined) this.addCamera(index, given.camera);
    const light = given.extensions.KHR_lights_punctual?.(this.file.report)?.light;
    if (light !== undefined && this.lights[light]) node.light = this.lights[light];
    else if (light !== undefined)
      this.file.report.warn('this names a light that does not exist', { place: `nodes[${index}]` });
    if (mesh === undefined) return node;

    // A skinned mesh is in the model's space already.
    if (isSkinned) this.contents.root.children.push({ name, mesh, children: [] });
    else if (instancingOf(given).length === 0) node.mesh = mesh;
    else
      node.children = this.instancesOf(index).map((transform, at) => ({
        name: `${name} ${at}`.trim(),
        transform,
        mesh,
        children: [],
      }));
    return node;
  }

  private instancesOf(index: number): Float64Array[] {
    const given = this.gltf.nodes[index];
    const at = { place: `nodes[${index}]` };
    const [count, ...others] = instancingOf(given).map((accessor) => this.gltf.accessors[accessor].count);
    if (others.some((other) => other !== count))
      throw this.file.report.error('the lists of its instances differ in length', at);

    const [translation, rotation, scale] = INSTANCE_LISTS.map(({ name, type, width }) => {
      const accessor = given.extensions.EXT_mesh_gpu_instancing.attributes[name];
      const values = accessor === undefined ? undefined : floatsOf(this.accessors.get(accessor, type), type);
      if (values?.some((value) => !Number.isFinite(value)))
        throw this.file.report.error('an instance has a NaN or infinite transform', at);
      return (instance: number) => values?.subarray(width * instance, width * (instance + 1));
    });
    return Array.from({ length: count }, (_, i) => composeMatrix(translation(i), rotation(i), scale(i)));
  }

  private addCamera(node: number, index: number): void {
    const given = this.gltf.cameras[index];
    const camera = cameraOf(
      given,
      given.name || this.gltf.nodes[node].name,
      this.hierarchy.worldMatrix(node),
    );
    if (camera) this.contents.cameras.push(camera);
    else
      this.file.report.warn('skipped a camera whose numbers are impossible', { place: `cameras[${index}]` });
  }
}
