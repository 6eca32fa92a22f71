import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type InlineConfig, preview } from 'vite';

/** The build is not told of it, so every use of the site shows that it works under any path. */
const BASE_PATH = '/any/base/path/';

export interface DemoSite {
  /** Ends in a slash. */
  url: string;
  close(): Promise<void>;
}

/** Builds the demos and serves them on loopback. Unlike the dev server's, these pages never reload by themselves. */
export async function serveDemos(): Promise<DemoSite> {
  const outDir = await mkdtemp(join(tmpdir(), 'zmin-demos-'));
  const removeBuild = (): Promise<void> => rm(outDir, { recursive: true });
  const config: InlineConfig = {
    configFile: fileURLToPath(new URL('../demos/vite.config.ts', import.meta.url)),
    logLevel: 'error',
    build: { outDir, copyPublicDir: false },
    preview: { host: '127.0.0.1', port: 0 },
  };
  try {
    await build(config);
    const server = await preview({ ...config, base: BASE_PATH });
    const [url] = server.resolvedUrls?.local ?? [];
    return { url, close: () => server.close().finally(removeBuild) };
  } catch (error) {
    await removeBuild();
    throw error;
  }
}
