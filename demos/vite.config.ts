import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { bakedDragon } from '../tools/baked-dragon.ts';
import { decoders } from '../tools/decoder-plugin.ts';
import { ALIASES } from '../tools/entry-points.ts';
import { openCascade } from '../tools/opencascade-plugin.ts';
import { wgsl } from '../tools/wgsl-plugin.ts';

const root = fileURLToPath(new URL('.', import.meta.url));
const pages = ['.', ...readdirSync(root)]
  .map((folder) => join(root, folder, 'index.html'))
  .filter(existsSync);

export default defineConfig({
  root,
  base: './',
  appType: 'mpa',
  // Generated models, such as the landscape.
  publicDir: '../out/served',
  cacheDir: '../node_modules/.vite/demos',
  plugins: [wgsl(), decoders(), bakedDragon(), openCascade()],
  resolve: { alias: ALIASES },
  build: {
    outDir: '../out/demos',
    emptyOutDir: true,
    // three.js is this large, and only two pages load it.
    chunkSizeWarningLimit: 1200,
    rolldownOptions: { input: pages },
  },
});
