import { type Material, TEXTURE_SLOTS } from '../mesh/material.ts';
import type { FileReport } from './file-report.ts';
import type { FloatArray } from './growing-array.ts';
import type { ReadMesh } from './model-contents.ts';
import { ATTRIBUTE_NAMES, ATTRIBUTES } from './vertices.ts';

const NON_FINITE_WARNINGS = {
  normals: 'a normal is NaN or infinite, so its triangles shade flat',
  uvs: 'a texture coordinate is NaN or infinite',
  colors: 'a colour is NaN or infinite',
  secondUvs: 'a texture coordinate is NaN or infinite',
  tangents: 'a tangent is NaN or infinite',
};

function forEachNonFinite(values: FloatArray, width: number, visit: (start: number) => void): void {
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at])) continue;
    at -= at % width;
    visit(at);
    at += width - 1;
  }
}

function withPlacedTextures(material: Material, mesh: ReadMesh, report: FileReport): Material {
  const unplaced = TEXTURE_SLOTS.filter(
    (slot) => material[slot] && !(material[slot].uvSet ? mesh.secondUvs : mesh.uvs),
  );
  if (unplaced.length === 0) return material;
  report.warn('left out the textures of a mesh that has no texture coordinates');
  const plain = { ...material };
  // Without its texture, the factor would make the whole surface glow.
  if (unplaced.includes('emissiveTexture')) plain.emissive = [0, 0, 0];
  for (const slot of unplaced) delete plain[slot];
  return plain;
}

/** Clears what no format's mesh could be drawn with, and warns of it. */
export function mendMesh(mesh: ReadMesh, report: FileReport): void {
  forEachNonFinite(mesh.positions, 3, () =>
    report.warn('a vertex has a NaN or infinite coordinate, so its triangles are not drawn'),
  );
  for (const name of ATTRIBUTE_NAMES) {
    const values = mesh[name];
    if (!values) continue;
    const { width, blank } = ATTRIBUTES[name];
    forEachNonFinite(values, width, (start) => {
      report.warn(NON_FINITE_WARNINGS[name]);
      values.fill(blank, start, start + width);
    });
  }
  // Exporters write zeros for normals that they do not have.
  if (mesh.normals?.every((value) => value === 0)) mesh.normals = undefined;
  mesh.materials &&= mesh.materials.map((material) => withPlacedTextures(material, mesh, report));
}
