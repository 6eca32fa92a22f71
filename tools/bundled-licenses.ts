import { readFileSync } from 'node:fs';

/** What the build copies into dist/, and the file under node_modules that holds its terms. */
const BUNDLED: Record<string, string> = {
  '@gltf-transform/core and @gltf-transform/extensions': '@gltf-transform/core/LICENSE.md',
  'property-graph': 'property-graph/LICENSE',
  'wgpu-matrix': 'wgpu-matrix/LICENSE.md',
  colord: 'colord/LICENSE.md',
  earcut: 'earcut/LICENSE',
  fflate: 'fflate/LICENSE',
  meshoptimizer: 'meshoptimizer/LICENSE.md',
  'parse-exr': 'parse-exr/LICENSE.md',
  xmlchars: 'xmlchars/LICENSE',
  '@zip.js/zip.js': '@zip.js/zip.js/LICENSE',
  'draco3dgltf (Google Draco Team), Basis Universal (Binomial LLC), @jsquash/jpeg and @jsquash/webp':
    '@jsquash/jpeg/LICENSE',
  'MozJPEG, within @jsquash/jpeg': '@jsquash/jpeg/codec/LICENSE.codec.md',
  'libwebp, within @jsquash/webp': '@jsquash/webp/codec/LICENSE.codec.md',
};

export function bundledLicenses(): string {
  return Object.entries(BUNDLED)
    .map(([name, path]) => `# ${name}\n\n${readFileSync(`node_modules/${path}`, 'utf8')}`)
    .join('\n\n');
}
