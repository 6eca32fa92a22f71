import { runScript, scriptOf } from './programs.ts';

export default function vitest(args: string[]): void {
  runScript(scriptOf('vitest'), ['run', ...args]);
}
