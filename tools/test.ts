import { spawn } from 'node:child_process';
import { once } from 'node:events';
import build from './build.ts';
import { scriptOf } from './programs.ts';

/** Compiling shaders and starting browsers each keep only one core busy, so these run side by side. */
const LANES = { usual: [['gpu'], ['unit', 'browser']], long: [['long-gpu'], ['long-browser']] };

export default async function test(given: string[]): Promise<void> {
  const [lanes, args] = given[0] === '--long' ? [LANES.long, given.slice(1)] : [LANES.usual, given];
  await build();
  // A filter may match nothing in one lane, which would then fail.
  const statuses = (args.length > 0 ? [lanes.flat()] : lanes).map(async (projects) => {
    const flags = [...projects.map((name) => `--project=${name}`), ...args];
    const [status] = await once(
      spawn(process.execPath, [scriptOf('vitest'), 'run', ...flags], {
        stdio: ['ignore', 'inherit', 'inherit'],
      }),
      'close',
    );
    return status;
  });
  if ((await Promise.all(statuses)).some((status) => status !== 0)) process.exitCode = 1;
}
