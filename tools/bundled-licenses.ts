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

/** Its package has no file of terms. */
const SAXES =
  '# saxes\n\nBy Louis-Dominique Dubeau, after sax by Isaac Z. Schlueter and contributors, under the ISC licence.\n';

export function bundledLicenses(): string {
  const notices = Object.entries(BUNDLED).map(
    ([name, path]) => `# ${name}\n\n${readFileSync(`node_modules/${path}`, 'utf8')}`,
  );
  return [...notices, SAXES].join('\n\n');
}
