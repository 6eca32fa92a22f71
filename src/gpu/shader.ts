// Shaders as the host sees them. tools/wgsl-plugin.ts makes the values, and their types, from the `.wgsl` files.

export type Scalar = 'f32' | 'i32' | 'u32';

export interface FieldLayout {
  offset: number;
  size: number;
  /** Missing where the field holds structs. */
  scalar?: Scalar;
}

export interface StructLayout<Field extends string = string> {
  name: string;
  size: number;
  fields: Record<Field, FieldLayout>;
}

export interface BindingInfo extends Pick<GPUBindGroupLayoutEntry, 'buffer' | 'texture' | 'sampler'> {
  name: string;
}

/** One `.wgsl` file. */
export interface Shader<Structs = Record<string, StructLayout>, Constant extends string = string> {
  name: string;
  source: string;
  includes: Shader[];
  bindings: BindingInfo[];
  structs: Structs;
  constants: Record<Constant, number>;
}

/** With a list, the pass runs once for each. `undefined` is for what the pass, with its constants, never touches. */
export type BufferBinding = GPUBuffer | { readonly buffer: GPUBuffer } | readonly GPUBuffer[] | undefined;
export type TextureBinding = GPUTextureView | undefined;
export type SamplerBinding = GPUSampler;
export type Binding = BufferBinding | TextureBinding | SamplerBinding;

export interface Signature {
  reads: object;
  writes: object;
  /** The values of `override` declarations. Each set makes a pipeline. */
  constants: object;
}

/** A function of a shader, with the bindings and overrides that it reaches. */
export interface ShaderFunction<Takes extends Signature = Signature> {
  name: string;
  shader: Shader;
  /** Of a fragment function: the vertex function that stands last before it. */
  vertex?: string;
  bindings: string[];
  overrides: string[];
  /** Only a type. */
  signature?: Takes;
}

type Group<Name extends string, Members> = [keyof Members] extends [never]
  ? unknown
  : object extends Members
    ? { [Key in Name]?: Members }
    : { [Key in Name]: Members };

/** What a function is to be given, but for the bindings and constants that are `Supplied` otherwise. */
export type Arguments<Takes extends Signature, Supplied extends string = never> = Group<
  'reads',
  Omit<Takes['reads'], Supplied>
> &
  Group<'writes', Omit<Takes['writes'], Supplied>> &
  Group<'constants', Omit<Takes['constants'], Supplied>>;

/** A function with its arguments. */
export interface Call {
  fn: ShaderFunction;
  reads?: Record<string, Binding>;
  writes?: Record<string, Binding>;
  constants?: Record<string, number | boolean>;
}

export function call<Takes extends Signature>(
  fn: ShaderFunction<Takes>,
  given: NoInfer<Arguments<Takes>>,
): Call {
  return { fn, ...(given as Omit<Call, 'fn'>) };
}

const DIRECTIVE = /^enable .*;$/gm;
const BOUND_VARIABLE = /^var(?:<(?:uniform|storage).*?>)? (\w+)/gm;

/** Joins shaders and all that they include, each once. A binding's index is its number, in group 0. */
export function link(shaders: readonly Shader[]): { code: string; bindings: BindingInfo[] } {
  const files = new Set<Shader>();
  const visit = (shader: Shader): void => {
    shader.includes.forEach(visit);
    files.add(shader);
  };
  shaders.forEach(visit);

  const bindings = [...files].flatMap((file) => file.bindings);
  const text = [...files].map((file) => `// ${file.name}.wgsl${file.source}`).join('\n');
  const body = text.replace(DIRECTIVE, '').replace(BOUND_VARIABLE, (declaration, name) => {
    return `@group(0) @binding(${bindings.findIndex((binding) => binding.name === name)}) ${declaration}`;
  });
  return { code: [...(text.match(DIRECTIVE) ?? []), body].join('\n'), bindings };
}
