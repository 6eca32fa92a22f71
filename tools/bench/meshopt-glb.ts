// A model as gltfpack would ship it: reordered, quantized and compressed with meshopt, at that program's default bits.

import { Document, NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRMeshQuantization } from '@gltf-transform/extensions';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { readModel } from 'zmin';
import { measureModel } from '../../src/io/measure-model.ts';
import { faceNormal } from '../../src/mesh/normals.ts';

const POSITION_STEPS = 2 ** 14 - 1;

/** Of a file with one mesh. */
export async function meshoptGlbOf(path: string): Promise<Uint8Array> {
  await MeshoptEncoder.ready;
  const contents = await readModel(path);
  const { colors, ...source } = contents.meshes[0];
  const [positions, indices] = [Float32Array.from(source.positions), Uint32Array.from(source.indices ?? [])];
  const sums = new Float32Array(positions.length);
  const normal = new Float64Array(3);
  for (let corner = 0; corner < indices.length; corner++) {
    if (corner % 3 === 0) faceNormal(positions, indices, corner / 3, normal, 0);
    for (let axis = 0; axis < 3; axis++) sums[3 * indices[corner] + axis] += normal[axis];
  }

  const [places, count] = MeshoptEncoder.reorderMesh(indices, true, true);
  const { min, max } = measureModel(contents).bounds;
  const step = Math.max(...max.map((most, axis) => most - min[axis])) / POSITION_STEPS;
  const packed = {
    POSITION: new Uint16Array(3 * count),
    NORMAL: new Float32Array(3 * count),
    COLOR_0: new Uint8Array(3 * count),
  };
  places.forEach((place, vertex) => {
    const length = Math.hypot(...sums.subarray(3 * vertex, 3 * vertex + 3)) || 1;
    for (let axis = 0; axis < 3 && place < count; axis++) {
      packed.POSITION[3 * place + axis] = Math.round((positions[3 * vertex + axis] - min[axis]) / step);
      packed.NORMAL[3 * place + axis] = sums[3 * vertex + axis] / length;
      packed.COLOR_0[3 * place + axis] = Math.round(255 * (colors?.[4 * vertex + axis] ?? 0));
    }
  });

  const document = new Document();
  const buffer = document.createBuffer();
  const primitive = document
    .createPrimitive()
    .setIndices(document.createAccessor('', buffer).setArray(indices));
  for (const [name, values] of Object.entries(packed)) {
    const accessor = document
      .createAccessor('', buffer)
      .setType('VEC3')
      .setArray(values)
      .setNormalized(name === 'COLOR_0');
    if (name !== 'COLOR_0' || colors) primitive.setAttribute(name, accessor);
    else accessor.dispose();
  }
  const node = document.createNode().setMesh(document.createMesh().addPrimitive(primitive));
  document.createScene().addChild(node.setTranslation(min).setScale([step, step, step]));
  document.createExtension(KHRMeshQuantization).setRequired(true);
  document
    .createExtension(EXTMeshoptCompression)
    .setRequired(true)
    .setEncoderOptions({ method: EXTMeshoptCompression.EncoderMethod.FILTER });
  return new NodeIO()
    .registerExtensions([EXTMeshoptCompression, KHRMeshQuantization])
    .registerDependencies({ 'meshopt.encoder': MeshoptEncoder })
    .writeBinary(document);
}
