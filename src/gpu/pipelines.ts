import { type BindingInfo, link, type Shader } from './shader.ts';

/** A shader as one pass runs it. Its name in timings and errors is that of the first shader. */
export interface Program {
  shaders: readonly Shader[];
  /** Default: `main`. */
  entryPoint?: string;
  /** Values for the shaders' `override` declarations. Each set of them is a pipeline of its own. */
  constants?: Record<string, number | boolean>;
}

/** Buffers by the names of the shader variables that they are bound to. Spare ones are ignored. */
export type Bindings = Readonly<Record<string, GPUBuffer>>;

/** A tree with a level for each binding. Its keys are weak, so a group goes when one of its buffers does. */
interface BindGroupNode {
  children: WeakMap<GPUBuffer, BindGroupNode>;
  group?: GPUBindGroup;
}

interface CompiledShader {
  label: string;
  module: GPUShaderModule;
  bindings: BindingInfo[];
  groupLayout: GPUBindGroupLayout;
  layout: GPUPipelineLayout;
  groups: BindGroupNode;
}

function cached<Key, Value>(
  cache: { get(key: Key): Value | undefined; set(key: Key, value: Value): unknown },
  key: Key,
  create: () => Value,
): Value {
  let value = cache.get(key);
  if (value === undefined) {
    value = create();
    cache.set(key, value);
  }
  return value;
}

function shaderKey(program: Program): string {
  return program.shaders.map((shader) => shader.name).join('+');
}

function pipelineKey(program: Program): string {
  return `${shaderKey(program)} ${program.entryPoint} ${JSON.stringify(program.constants)}`;
}

function stageOf(program: Program, module: GPUShaderModule): GPUProgrammableStage {
  const constants = Object.entries(program.constants ?? {}).map(([name, value]) => [name, Number(value)]);
  return { module, entryPoint: program.entryPoint ?? 'main', constants: Object.fromEntries(constants) };
}

/** Compiles pipelines and makes bind groups when they are first needed. */
export class Pipelines {
  static readonly #byDevice = new WeakMap<GPUDevice, Pipelines>();
  readonly #device: GPUDevice;
  readonly #shaders = new Map<string, CompiledShader>();
  readonly #compute = new Map<string, GPUComputePipeline>();
  readonly #rectangle = new Map<string, GPURenderPipeline>();

  /** Renderers on one device share their pipelines. */
  static of(device: GPUDevice): Pipelines {
    return cached(Pipelines.#byDevice, device, () => new Pipelines(device));
  }

  private constructor(device: GPUDevice) {
    this.#device = device;
  }

  compute(program: Program): GPUComputePipeline {
    return cached(this.#compute, pipelineKey(program), () => {
      const { label, module, layout } = this.#compile(program, GPUShaderStage.COMPUTE);
      return this.#device.createComputePipeline({ label, layout, compute: stageOf(program, module) });
    });
  }

  /** The shader's vertex stage is `corner`. It makes a strip of two triangles, and reads only uniforms. */
  rectangle(program: Program, format: GPUTextureFormat): GPURenderPipeline {
    return cached(this.#rectangle, `${pipelineKey(program)} ${format}`, () => {
      const { label, module, layout } = this.#compile(program, GPUShaderStage.FRAGMENT);
      return this.#device.createRenderPipeline({
        label,
        layout,
        primitive: { topology: 'triangle-strip' },
        vertex: { ...stageOf(program, module), entryPoint: 'corner' },
        fragment: { ...stageOf(program, module), targets: [{ format }] },
      });
    });
  }

  /** For a program whose pipeline has been asked for. */
  bindGroup(program: Program, buffers: Bindings): GPUBindGroup {
    const { label, bindings, groupLayout, groups } = this.#shaders.get(shaderKey(program)) as CompiledShader;
    let node = groups;
    for (const { name } of bindings) {
      if (!buffers[name]) throw new Error(`${label} needs a buffer for ${name}`);
      node = cached(node.children, buffers[name], () => ({ children: new WeakMap() }));
    }
    node.group ??= this.#device.createBindGroup({
      label,
      layout: groupLayout,
      entries: bindings.map(({ name }, binding) => ({ binding, resource: { buffer: buffers[name] } })),
    });
    return node.group;
  }

  #compile(program: Program, stage: GPUShaderStageFlags): CompiledShader {
    const label = shaderKey(program);
    return cached(this.#shaders, label, () => {
      const { code, bindings } = link(program.shaders);
      const groupLayout = this.#device.createBindGroupLayout({
        label,
        entries: bindings.map(({ type }, binding) => ({
          binding,
          visibility: stage | (type === 'uniform' ? GPUShaderStage.VERTEX : 0),
          buffer: { type },
        })),
      });
      return {
        label,
        module: this.#device.createShaderModule({ label, code }),
        bindings,
        groupLayout,
        layout: this.#device.createPipelineLayout({ label, bindGroupLayouts: [groupLayout] }),
        groups: { children: new WeakMap() },
      };
    });
  }
}
