import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { decode } from 'fast-png';
import { onTestFinished } from 'vitest';

/** Made by `npm run build`, which `npm test` runs first. */
export const COMMAND = resolve(JSON.parse(readFileSync('package.json', 'utf8')).bin.zmin);

/** A folder with these files in it, which lasts as long as the running test. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'zmin-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Starts the built command. `args` is a list, or a line to split at its spaces. */
export function startZmin(folder, args, variables = {}) {
  const child = spawn(process.execPath, [COMMAND, ...(Array.isArray(args) ? args : args.split(' '))], {
    cwd: folder,
    env: { ...process.env, ...variables },
  });
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]).then(
    ([[status], stdout, stderr]) => ({ status, stdout, stderr }),
  );
  return { child, ended };
}

export function zmin(folder, args, variables = {}) {
  return startZmin(folder, args, variables).ended;
}

export function toObj({ positions, indices }) {
  const lines = (keyword, values) =>
    Array.from(
      { length: values.length / 3 },
      (_, i) => `${keyword} ${values.slice(3 * i, 3 * i + 3).join(' ')}\n`,
    );
  const fromOne = [...indices].map((index) => index + 1);
  return [...lines('v', [...positions]), ...lines('f', fromOne)].join('');
}

export function readPng(folder, name) {
  const { width, height, data, depth } = decode(readFileSync(join(folder, name)));
  const at = (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))];
  return { width, height, data, depth, at };
}

/** By NumPy's description of its format, version 1.0. */
export function readNpy(folder, name) {
  const bytes = readFileSync(join(folder, name));
  const dataStart = 10 + bytes.readUInt16LE(8);
  const header = /^\{'descr': '<([fi])4', 'fortran_order': False, 'shape': \(([\d, ]+)\), \} *\n$/.exec(
    bytes.toString('latin1', 10, dataStart),
  );
  if (bytes.toString('hex', 0, 8) !== '934e554d50590100' || dataStart % 64 !== 0 || !header) {
    throw new Error(`${name} has no valid header`);
  }
  const { buffer } = new Uint8Array(bytes.subarray(dataStart));
  const values = header[1] === 'f' ? new Float32Array(buffer) : new Int32Array(buffer);
  return { shape: header[2].split(',').map(Number), values };
}
