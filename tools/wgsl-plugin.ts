import { basename } from 'node:path';
import type { Plugin } from 'vite';
import type * as Reflection from 'wgsl_reflect';
// @ts-expect-error: the package's main entry exports nothing in Node, and this file has no types.
import * as untypedReflection from 'wgsl_reflect/wgsl_reflect.module.js';
import type { BindingInfo, Scalar, Shader, StructLayout } from '../src/gpu/shader.ts';

const { WgslExec, WgslParser, WgslReflect, Const } = untypedReflection as typeof Reflection;

const INCLUDE = /^#include "(.+)"$/gm;
/** Reflection needs none of them, and its parser rejects some valid ones, such as `if (a & b) != 0 {`. */
const FUNCTION = /^const_assert .*|^(?:@.*\n)*fn (?:.*\{\}$|[\s\S]*?^\})/gm;
/** Comments and spare spaces. One of a line's indentation stays: it tells a local variable from a binding. */
const NEEDLESS = / *\/\/.*|(?<=[,: ]) /gm;

function scalarOf(type: Reflection.TypeInfo): Scalar | undefined {
  const name = type.getTypeName();
  if (/\b(f32|vec\df|mat\dx\df)\b/.test(name)) return 'f32';
  if (/\b(i32|vec\di)\b/.test(name)) return 'i32';
  if (/\b(u32|vec\du)\b/.test(name)) return 'u32';
  return undefined;
}

function layoutOf(struct: Reflection.StructInfo): StructLayout {
  const fields = struct.members.map(({ name, offset, size, type }) => [
    name,
    { offset, size, scalar: scalarOf(type) },
  ]);
  return { name: struct.name, size: struct.size, fields: Object.fromEntries(fields) };
}

/** Of a linked shader. */
export function storageVariablesOf(code: string): Reflection.VariableInfo[] {
  return new WgslReflect(code.replace(FUNCTION, '')).storage;
}

/** Reflects `whole`, a file behind everything that it includes, and reports what `own` declares. */
function reflect(
  own: string,
  whole: string,
): Pick<Shader, 'bindings' | 'overrides' | 'structs' | 'constants'> {
  const isOwn = ({ name }: { name: string }): boolean =>
    new RegExp(`^(struct|const|override|var(<.*?>)?) ${name}\\b`, 'm').test(own);
  const reflection = new WgslReflect(whole);

  const bindings: BindingInfo[] = [
    ...reflection.uniforms.map(({ name }) => ({ name, buffer: { type: 'uniform' as const } })),
    ...reflection.storage.map(({ name, access }) => ({
      name,
      buffer: { type: access === 'read_write' ? ('storage' as const) : ('read-only-storage' as const) },
    })),
    ...reflection.textures.map(({ name, type }) => ({
      name,
      texture: { viewDimension: type.name.endsWith('_array') ? ('2d-array' as const) : ('2d' as const) },
    })),
    ...reflection.samplers.map(({ name }) => ({ name, sampler: {} })),
  ];
  const constants = WgslParser.Parse(whole)
    .filter((node): node is Reflection.Const => node instanceof Const && isOwn(node))
    .map((node) => [node.name, (node.constEvaluate(new WgslExec()) as Reflection.ScalarData).value]);
  const structs = reflection.structs.filter(isOwn).map((struct) => [struct.name, layoutOf(struct)]);

  return {
    bindings: bindings.filter(isOwn),
    overrides: reflection.overrides.filter(isOwn).map(({ name }) => name),
    structs: Object.fromEntries(structs),
    constants: Object.fromEntries(constants),
  };
}

/**
 * Makes a `.wgsl` file a module whose default export is a `Shader`. Reflection happens here, at build
 * time, so that `wgsl_reflect` is not shipped.
 */
export function wgsl(): Plugin {
  return {
    name: 'wgsl',
    config: () => ({ worker: { plugins: () => [wgsl()] } }),
    async transform(own, id) {
      if (!id.endsWith('.wgsl')) return undefined;

      const visited = new Set<string>();
      const withIncludes = async (source: string, path: string): Promise<string> => {
        let whole = '';
        for (const [, include] of source.matchAll(INCLUDE)) {
          const resolved = await this.resolve(`./${include}`, path);
          if (!resolved) this.error(`${path} includes ${include}, which does not exist`);
          if (visited.has(resolved.id)) continue;
          visited.add(resolved.id);
          this.addWatchFile(resolved.id);
          whole += await withIncludes(await this.fs.readFile(resolved.id, { encoding: 'utf8' }), resolved.id);
        }
        return whole + source.replace(INCLUDE, '').replace(FUNCTION, '');
      };

      // Line breaks stay, so that a compiler's message can be traced to the file.
      const source = own.replace(INCLUDE, '').replace(NEEDLESS, '');
      const shader = { name: basename(id, '.wgsl'), source, ...reflect(own, await withIncludes(own, id)) };
      const includes = [...own.matchAll(INCLUDE)].map(([, include]) => include);
      const code = [
        ...includes.map((include, i) => `import include${i} from './${include}';`),
        `export default { includes: [${includes.map((_, i) => `include${i}`)}], ${JSON.stringify(shader).slice(1)};`,
      ];
      return { code: code.join('\n'), map: { mappings: '' }, moduleType: 'js' };
    },
  };
}
