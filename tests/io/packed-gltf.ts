import { Document, NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, EXTTextureWebP, KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { MeshoptEncoder } from 'meshoptimizer/encoder';

/** A GLB of a 2 by 3 rectangle, packed by 'draco' or 'meshopt', with a material for each [bytes, type]. */
export async function packedRectangle(packing, images = []) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const mesh = document.createMesh();
  for (const [bytes, type] of images.length > 0 ? images : [[]]) {
    const texture = bytes ? document.createTexture().setImage(bytes).setMimeType(type) : null;
    mesh.addPrimitive(
      document
        .createPrimitive()
        .setAttribute('POSITION', accessor('VEC3', Float32Array.of(0, 0, 0, 2, 0, 0, 2, 3, 0, 0, 3, 0)))
        .setAttribute('TEXCOORD_0', accessor('VEC2', Float32Array.of(0, 1, 1, 1, 1, 0, 0, 0)))
        .setIndices(accessor('SCALAR', Uint16Array.of(0, 1, 2, 0, 2, 3)))
        .setMaterial(document.createMaterial().setBaseColorTexture(texture)),
    );
  }
  document.createScene().addChild(document.createNode().setMesh(mesh));

  const extensions = [packing === 'draco' ? KHRDracoMeshCompression : EXTMeshoptCompression, EXTTextureWebP];
  for (const extension of extensions) document.createExtension(extension).setRequired(true);
  await MeshoptEncoder.ready;
  return new NodeIO()
    .registerExtensions(extensions)
    .registerDependencies({
      'draco3d.encoder': await draco.createEncoderModule(),
      'meshopt.encoder': MeshoptEncoder,
    })
    .writeBinary(document);
}
