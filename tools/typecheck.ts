import { runScript, scriptOf } from './programs.ts';
import { writeShaderTypes } from './wgsl-plugin.ts';

export default function typecheck(args: string[]): void {
  writeShaderTypes();
  runScript(scriptOf('typescript', 'tsc'), args);
}
