// The software drivers that Dawn may run on, each as the environment variables that select it.

import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';
import { findBrowser } from './find-browser.ts';

type Variables = Record<string, string>;

const SWIFTSHADER_MANIFEST = 'vk_swiftshader_icd.json';
const LIBRARY_PATH =
  process.platform === 'win32'
    ? 'PATH'
    : process.platform === 'darwin'
      ? 'DYLD_LIBRARY_PATH'
      : 'LD_LIBRARY_PATH';

/** `libraries` is where the Vulkan loader is, if the system has none. */
function selecting(manifest: string, libraries: string): Variables {
  return {
    VK_ICD_FILENAMES: manifest,
    [LIBRARY_PATH]: [libraries, process.env[LIBRARY_PATH]].filter(Boolean).join(delimiter),
  };
}

function namesIn(folder: string): string[] {
  return existsSync(folder) ? readdirSync(folder) : [];
}

/** The one that comes with the browser. */
export async function swiftShader(): Promise<Variables | undefined> {
  const browser = await findBrowser().catch(() => undefined);
  if (!browser) return undefined;
  // Linux distributions put a script in /usr/bin, and the browser itself in a folder of the same name.
  const packaged = ['/usr/lib', '/usr/lib64'].map((folder) => join(folder, basename(browser)));
  const beside = dirname(realpathSync(browser));
  // On Windows the libraries are in a folder named for the version.
  const versions = namesIn(beside).filter((name) => /^[\d.]+$/.test(name));
  const folder = [beside, ...packaged, ...versions.map((version) => join(beside, version))].find((each) =>
    existsSync(join(each, SWIFTSHADER_MANIFEST)),
  );
  return folder ? selecting(join(folder, SWIFTSHADER_MANIFEST), folder) : undefined;
}

/** In the order in which to try them. A driver that was asked for by name is never replaced by another. */
export async function softwareDrivers(): Promise<Variables[]> {
  const { VK_ICD_FILENAMES, VK_DRIVER_FILES, CONDA_PREFIX } = process.env;
  if (VK_ICD_FILENAMES || VK_DRIVER_FILES) return [{}];
  const packaged = ['/usr/lib/chromium', '/usr/lib64/chromium-browser', '/opt/google/chrome'].flatMap(
    (folder) =>
      existsSync(join(folder, SWIFTSHADER_MANIFEST))
        ? [selecting(join(folder, SWIFTSHADER_MANIFEST), folder)]
        : [],
  );
  const ofConda = (CONDA_PREFIX ? [CONDA_PREFIX] : []).flatMap((prefix) => {
    const folder = join(prefix, 'share/vulkan/icd.d');
    return namesIn(folder).flatMap((name) =>
      name.startsWith('lvp') ? [selecting(join(folder, name), join(prefix, 'lib'))] : [],
    );
  });
  // The last is whatever the system has.
  return [(await swiftShader()) ?? packaged, ofConda, {}].flat();
}
