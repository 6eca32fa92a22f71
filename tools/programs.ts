import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Runs a program on this terminal, and returns whether it succeeded. */
export function succeeds(program: string, args: string[], variables: Record<string, string> = {}): boolean {
  return spawnSync(program, args, { stdio: 'inherit', env: { ...process.env, ...variables } }).status === 0;
}

/** Runs a Node script on this terminal. If it fails it has said why, and this process ends with its status. */
export function runScript(path: string, args: string[]): void {
  const { status } = spawnSync(process.execPath, [path, ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** The script behind a package's command. Unlike the links in node_modules/.bin, it runs on every system. */
export function scriptOf(packageName: string, command = packageName): string {
  const folder = join('node_modules', packageName);
  return join(folder, JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')).bin[command]);
}
