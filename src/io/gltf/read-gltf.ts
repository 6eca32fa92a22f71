import { mat4d } from 'wgpu-matrix';
import type { ByteReader } from '../input/byte-reader.ts';
import type { ContentsNode, FileContents } from '../model-contents.ts';
import type { ModelFile } from '../model-file.ts';
import { Buffers } from './buffers.ts';
import { cameraOf } from './cameras.ts';
import { openContainer } from './container.ts';
import { AccessorDecoder, floatsOf } from './decode-accessors.ts';
import { joinPrimitives, type PaintedGeometry } from './geometry.ts';
import { composeMatrix, Hierarchy, instancingOf, localMatrix } from './hierarchy.ts';
import { Materials } from './materials.ts';
import { accessorsOf, type Pose, PrimitiveReader } from './primitives.ts';
import { checkGltf, type Gltf } from './schema.ts';

/** A mesh of the file in one pose. Nodes that agree on all of this share it. */
interface Variant {
  mesh: number;
  weights: number[];
  skin?: number;
  /** The node, if the mesh is only partly skinned. */
  holder?: number;
  /** Among the model's meshes, once it is read, unless it has nothing to draw. */
  number?: number;
}

/** About what an index costs once its vertex is copied. */
const BYTES_PER_INDEX = 12;

const INSTANCE_LISTS = [
  { name: 'TRANSLATION', type: 'VEC3', width: 3 },
  { name: 'ROTATION', type: 'VEC4', width: 4 },
  { name: 'SCALE', type: 'VEC3', width: 3 },
] as const;

/** Reads the default scene of a glTF or GLB file, in its default pose. */
export async function readGltf(reader: ByteReader, file: ModelFile): Promise<FileContents> {
  const bytes = await reader.peek(Infinity);
  const { json, binary } = openContainer(bytes, file.report);
  const gltf = checkGltf(json, file.report);
  if (gltf.nodes.length === 0 && gltf.meshes.length > 0) {
    file.report.warn('there are no nodes, so each mesh is drawn once, where it is');
    const nodes = gltf.meshes.map((_, mesh) => ({ mesh }));
    const placed = checkGltf({ ...(json as object), nodes, scenes: [], scene: undefined }, file.report);
    Object.assign(gltf, placed);
  }
  return new SceneReader(gltf, new Buffers(gltf, file, bytes.length, binary), file).read();
}

class SceneReader {
  private readonly gltf: Gltf;
  private readonly buffers: Buffers;
  private readonly file: ModelFile;
  private readonly hierarchy: Hierarchy;
  private readonly materials: Materials;
  private readonly accessors: AccessorDecoder;
  private readonly primitives: PrimitiveReader;
  private readonly contents: FileContents = { meshes: [], root: { name: '', children: [] }, cameras: [] };

  constructor(gltf: Gltf, buffers: Buffers, file: ModelFile) {
    this.gltf = gltf;
    this.buffers = buffers;
    this.file = file;
    this.hierarchy = new Hierarchy(gltf, file);
    this.materials = new Materials(gltf, buffers, file);
    this.accessors = new AccessorDecoder(gltf, buffers, file.report);
    this.primitives = new PrimitiveReader(this.accessors, file.report);
  }

  async read(): Promise<FileContents> {
    const { nodes } = this.gltf;
    const placements = this.hierarchy.placements();
    const variants = new Map<number | string, Variant>();
    const variantsOfNodes = new Array<Variant | undefined>(nodes.length);
    for (const { index } of placements) {
      const variant = variantsOfNodes[index] ? undefined : this.variantOf(index);
      if (!variant) continue;
      const isPosed = variant.weights.length > 0 || variant.skin !== undefined;
      const key = isPosed ? JSON.stringify(variant) : variant.mesh;
      if (!variants.has(key)) variants.set(key, variant);
      variantsOfNodes[index] = variants.get(key);
      for (const accessor of instancingOf(nodes[index])) await this.accessors.add(accessor);
    }

    for (const variant of variants.values()) await this.gather(variant);
    await this.accessors.decode();
    for (const variant of variants.values()) variant.number = await this.addMesh(variant);

    const made: ContentsNode[] = [];
    for (const { index, parent } of placements) {
      const variant = variantsOfNodes[index];
      const node = this.makeNode(index, variant?.number, variant?.skin !== undefined);
      (parent === undefined ? this.contents.root : made[parent]).children.push(node);
      made.push(node);
    }
    return this.contents;
  }

  private variantOf(node: number): Variant | undefined {
    const { mesh, skin, weights } = this.gltf.nodes[node];
    if (mesh === undefined) return undefined;
    const given = this.gltf.meshes[mesh];
    const variant = { mesh, weights: weights ?? given.weights };
    const jointed = given.primitives.filter(({ attributes }) => 'JOINTS_0' in attributes);
    if (skin === undefined || jointed.length === 0) return variant;
    return { ...variant, skin, holder: jointed.length < given.primitives.length ? node : undefined };
  }

  /** Names all that a mesh needs, since accessors are decoded together. */
  private async gather({ mesh, weights, skin }: Variant): Promise<void> {
    const { accessors, gltf } = this;
    for (const primitive of gltf.meshes[mesh].primitives) {
      primitive.indices = await accessors.addPacked(primitive);
      const { uvSet } = await this.materials.get(primitive.material);
      for (const index of accessorsOf(primitive, weights, uvSet, skin !== undefined))
        await accessors.add(index);
    }
    const inverses = gltf.skins[skin ?? -1]?.inverseBindMatrices;
    if (inverses !== undefined) await accessors.add(inverses);
  }

  /** Returns its number, unless it has nothing to draw. */
  private async addMesh({ mesh, weights, skin, holder }: Variant): Promise<number | undefined> {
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
      const { material, uvSet } = await this.materials.get(primitive.material);
      const geometry = this.primitives.read(primitive, pose, uvSet, at);
      if (geometry.corners.length > 0) geometries.push(Object.assign(geometry, { material }));
    }
    return geometries.length > 0 ? this.contents.meshes.push(joinPrimitives(geometries)) - 1 : undefined;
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
