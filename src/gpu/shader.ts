export type Scalar = 'f32' | 'i32' | 'u32';

export interface FieldLayout {
  offset: number;
  size: number;
  /** Missing where the field holds structs. */
  scalar?: Scalar;
}

export interface StructLayout {
  name: string;
  size: number;
  fields: Record<string, FieldLayout>;
}

export interface BindingInfo extends Pick<GPUBindGroupLayoutEntry, 'buffer' | 'texture' | 'sampler'> {
  name: string;
}

/** One `.wgsl` file, with what reflection found in it at build time. */
export interface Shader {
  name: string;
  source: string;
  includes: Shader[];
  bindings: BindingInfo[];
  overrides: string[];
  structs: Record<string, StructLayout>;
  constants: Record<string, number>;
}

export interface LinkedShader {
  code: string;
  /** In group 0; each has its index as its binding number. */
  bindings: BindingInfo[];
  overrides: string[];
}

const DIRECTIVE = /^enable .*;$/gm;
const BOUND_VARIABLE = /^var(?:<(?:uniform|storage).*?>)? (\w+)/gm;

/** Joins shaders and all that they include, each once, and numbers their bindings. */
export function link(shaders: readonly Shader[]): LinkedShader {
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
  const overrides = [...files].flatMap((file) => file.overrides);
  return { code: [...(text.match(DIRECTIVE) ?? []), body].join('\n'), bindings, overrides };
}
