// Makes each `.wgsl` file a typed module. Reflection happens here, at build time, so that `wgsl_reflect` is not
// shipped.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import type { Plugin } from 'vite';
import type * as Reflection from 'wgsl_reflect';
// @ts-expect-error: the package's main entry exports nothing in Node, and this file has no types.
import * as untypedReflection from 'wgsl_reflect/wgsl_reflect.module.js';
import type { BindingInfo, Scalar, Shader, ShaderFunction, StructLayout } from '../src/gpu/shader.ts';
import { minifyWgsl, shortNamesOf } from './minify-wgsl.ts';

const { WgslExec, WgslParser, WgslReflect, Const } = untypedReflection as typeof Reflection;

const TYPES_PATH = 'src/gpu/shaders.d.ts';
const INCLUDE = /^#include "(.+)"$/gm;
/** Reflection needs none of them, and its parser rejects some valid ones, such as `if (a & b) != 0 {`. */
const FUNCTION = /^const_assert .*|^(?:@.*\n)*fn (\w+)(?:.*\{\}$|[\s\S]*?^\})/gm;
const OVERRIDE = /^override (\w+): (\w+)( =)?/gm;
/** Comments and spare spaces. One of a line's indentation stays: it tells a local variable from a binding. */
const NEEDLESS = / *\/\/.*|(?<=[,: ]) /gm;
/** Neither a member nor what is being declared. */
const USED_NAME = /(?<![.\w])\w+\b(?!:)/g;

interface Module {
  shader: Omit<Shader, 'includes'>;
  includes: string[];
  /** All of module scope, with those of its includes. */
  outerNames: Set<string>;
  functions: Omit<ShaderFunction, 'shader'>[];
  /** The TypeScript member for each binding and override that the file or its includes declare. */
  members: Map<string, { group: 'reads' | 'writes' | 'constants'; text: string }>;
}

function filesIn(folder: string, ending: string): string[] {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.flatMap((name) => (name.endsWith(ending) ? join(folder, name) : [])).sort();
}

/** Gives what makes a shader fit to ship: short names, and only the structs and constants that the host spells out. */
function shortener(): (module: Module) => Module['shader'] {
  const read = (path: string): string => (path === join(TYPES_PATH) ? '' : readFileSync(path, 'utf8'));
  const hostWords = new Set(filesIn('src', '.ts').map(read).join('\n').match(/\w+/g));
  const shortNames = shortNamesOf(filesIn('shaders', '.wgsl').map(read), hostWords);
  const spelled = <Value>(record: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(Object.entries(record).filter(([name]) => hostWords.has(name)));
  return ({ shader, outerNames }) => ({
    ...shader,
    source: minifyWgsl(shader.source, outerNames, shortNames),
    structs: spelled(shader.structs),
    constants: spelled(shader.constants),
  });
}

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

function bindingsOf({ uniforms, storage, textures, samplers }: Reflection.WgslReflect): BindingInfo[] {
  return [
    ...uniforms.map(({ name }) => ({ name, buffer: { type: 'uniform' as const } })),
    ...storage.map(({ name, access }) => ({
      name,
      buffer: { type: access === 'read_write' ? ('storage' as const) : ('read-only-storage' as const) },
    })),
    ...textures.map(({ name, type }) => ({
      name,
      texture: {
        viewDimension: type.name.endsWith('_array') ? ('2d-array' as const) : ('2d' as const),
        ...(scalarOf(type) === 'u32' && { sampleType: 'uint' as const }),
      },
    })),
    ...samplers.map(({ name }) => ({
      name,
      sampler: name.startsWith('unfiltered') ? { type: 'non-filtering' as const } : {},
    })),
  ];
}

/** Of a linked shader. */
export function storageVariablesOf(code: string): Reflection.VariableInfo[] {
  return new WgslReflect(code.replace(FUNCTION, '')).storage;
}

/** The file behind everything that it includes. */
function withIncludes(path: string, visited: Set<string>): string {
  if (visited.has(path)) return '';
  visited.add(path);
  const source = readFileSync(path, 'utf8');
  const included = [...source.matchAll(INCLUDE)].map(([, name]) =>
    withIncludes(join(dirname(path), name), visited),
  );
  return included.join('') + source.replace(INCLUDE, '').replace(/ *\/\/.*/g, '');
}

/** Each function of the text, with every name that it uses, itself or through the functions that it calls. */
function reachOf(whole: string): { name: string; vertex?: string; names: Set<string> }[] {
  const bodies = new Map([...whole.matchAll(FUNCTION)].map(([body, name]) => [name, body]));
  let lastVertex: string | undefined;
  return [...bodies].map(([name, body]) => {
    if (body.startsWith('@vertex')) lastVertex = name;
    const vertex = body.startsWith('@fragment') ? lastVertex : undefined;
    const names = new Set([name, vertex ?? name]);
    for (const user of names) for (const used of bodies.get(user)?.match(USED_NAME) ?? []) names.add(used);
    return { name, vertex, names };
  });
}

function reflect(path: string, visited = new Set<string>()): Module {
  const own = readFileSync(path, 'utf8');
  const whole = withIncludes(path, visited);
  const declarations = whole.replace(FUNCTION, '');
  const reflection = new WgslReflect(declarations);
  const isOwn = ({ name }: { name: string }): boolean =>
    new RegExp(`^(fn|struct|const|var(<.*?>)?) ${name}\\b`, 'm').test(own);

  const bindings = bindingsOf(reflection);
  const overrides = [...whole.matchAll(OVERRIDE)];
  const members: Module['members'] = new Map();
  for (const { name, buffer, texture } of bindings) {
    const type = buffer ? 'BufferBinding' : texture ? 'TextureBinding' : 'SamplerBinding';
    members.set(name, { group: buffer?.type === 'storage' ? 'writes' : 'reads', text: `${name}: ${type}` });
  }
  for (const [, name, type, hasDefault] of overrides) {
    const text = `${name}${hasDefault ? '?' : ''}: ${type === 'bool' ? 'boolean' : 'number'}`;
    members.set(name, { group: 'constants', text });
  }
  const constants = WgslParser.Parse(declarations)
    .filter((node): node is Reflection.Const => node instanceof Const && isOwn(node))
    .map((node) => [node.name, (node.constEvaluate(new WgslExec()) as Reflection.ScalarData).value]);
  const structs = reflection.structs.filter(isOwn).map((struct) => [struct.name, layoutOf(struct)]);

  return {
    shader: {
      name: basename(path, '.wgsl'),
      // Until a build, line breaks stay, so that a compiler's message can be traced to the file.
      source: own.replace(INCLUDE, '').replace(NEEDLESS, ''),
      bindings: bindings.filter(isOwn),
      structs: Object.fromEntries(structs),
      constants: Object.fromEntries(constants),
    },
    includes: [...own.matchAll(INCLUDE)].map(([, include]) => include),
    outerNames: new Set(whole.match(/(?<=^(?:fn|struct|const|override|alias|var(?:<.*?>)?) )\w+/gm)),
    functions: reachOf(whole)
      .filter(isOwn)
      .map(({ name, vertex, names }) => ({
        name,
        vertex,
        bindings: bindings.map((binding) => binding.name).filter((used) => names.has(used)),
        overrides: overrides.map(([, override]) => override).filter((used) => names.has(used)),
      })),
    members,
  };
}

/** The default export is the file's `Shader`, and each of its functions is a named `ShaderFunction`. */
export function wgsl(): Plugin {
  let shorten: ReturnType<typeof shortener> | undefined;
  return {
    name: 'wgsl',
    config: () => ({ worker: { plugins: () => [wgsl()] } }),
    transform(_, id) {
      if (!id.endsWith('.wgsl')) return undefined;
      const visited = new Set<string>();
      const module = reflect(id, visited);
      const { includes, functions } = module;
      for (const path of visited) this.addWatchFile(path);
      if (this.environment?.mode !== 'dev') shorten ??= shortener();
      const shader = shorten?.(module) ?? module.shader;
      const code = [
        ...includes.map((include, i) => `import include${i} from './${include}';`),
        `const shader = { includes: [${includes.map((_, i) => `include${i}`)}], ${JSON.stringify(shader).slice(1)};`,
        ...functions.map((fn) => `export const ${fn.name} = { shader, ${JSON.stringify(fn).slice(1)};`),
        'export default shader;',
      ];
      return { code: code.join('\n'), map: { mappings: '' }, moduleType: 'js' };
    },
  };
}

function declarationOf(path: string): string {
  const { shader, functions, members } = reflect(path);
  const union = (record: object): string =>
    Object.keys(record)
      .map((name) => `'${name}'`)
      .join(' | ') || 'never';
  const structs = Object.values(shader.structs).map(
    ({ name, fields }) => `${name}: StructLayout<${union(fields)}>`,
  );
  const exported = functions.map(({ name, bindings, overrides }) => {
    const used = [...bindings, ...overrides].flatMap((member) => members.get(member) ?? []);
    const groups = ['reads', 'writes', 'constants'].map(
      (kind) => `${kind}: { ${used.flatMap(({ group, text }) => (group === kind ? text : [])).join('; ')} }`,
    );
    return `  export const ${name}: ShaderFunction<{ ${groups.join('; ')} }>;`;
  });
  const aliases = [
    'BufferBinding',
    'TextureBinding',
    'SamplerBinding',
    'Shader',
    'ShaderFunction',
    'StructLayout',
  ];
  return [
    `declare module '*/${path.replaceAll(sep, '/')}' {`,
    ...exported,
    `  const shader: Shader<{ ${structs.join('; ')} }, ${union(shader.constants)}>;`,
    '  export default shader;',
    '}',
  ]
    .join('\n')
    .replace(new RegExp(`(?<=: )(${aliases.join('|')})\\b`, 'g'), "import('./shader.ts').$1");
}

/** Writes what `tsc` is to know of every shader: a binding, override, field or constant that it lacks is an error. */
export function writeShaderTypes(): void {
  const declarations = filesIn('shaders', '.wgsl').map(declarationOf);
  writeFileSync(TYPES_PATH, `// Written by tools/wgsl-plugin.ts.\n\n${declarations.join('\n')}\n`);
}
