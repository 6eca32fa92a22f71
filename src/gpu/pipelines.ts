import { type BindingInfo, link, type Shader } from './shader.ts';

/** A shader as one pass runs it. Its name in timings and errors is that of the first shader. */
export interface Program {
  shaders: readonly Shader[];
  /** Default: `main`. */
  entryPoint?: string;
  /** Values for the shaders' `override` declarations. Each set makes a pipeline; spare ones are ignored. */
  constants?: Record<string, number | boolean>;
}

type Resource = GPUBuffer | GPUTextureView | GPUSampler;

/** Resources by the names of the shader variables that they are bound to. Spare ones are ignored. */
export type Bindings = Readonly<Record<string, Resource>>;

/** A tree with a level for each binding. Its keys are weak, so a group goes when one of its resources does. */
interface BindGroupNode {
  children: WeakMap<Resource, BindGroupNode>;
  group?: GPUBindGroup;
}

interface CompiledShader {
  label: string;
  module: GPUShaderModule;
  bindings: BindingInfo[];
  overrides: string[];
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

function stageOf(program: Program, { module, overrides }: CompiledShader): GPUProgrammableStage {
  const given = Object.entries(program.constants ?? {}).filter(([name]) => overrides.includes(name));
  const constants = given.map(([name, value]) => [name, Number(value)]);
  return { module, entryPoint: program.entryPoint ?? 'main', constants: Object.fromEntries(constants) };
}

function pipelineKey(program: Program, { label, overrides }: CompiledShader): string {
  return `${label} ${program.entryPoint} ${overrides.map((name) => program.constants?.[name])}`;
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
    const compiled = this.#compile(program, GPUShaderStage.COMPUTE);
    return cached(this.#compute, pipelineKey(program, compiled), () => {
      const { label, layout } = compiled;
      return this.#device.createComputePipeline({ label, layout, compute: stageOf(program, compiled) });
    });
  }

  /** The shader's vertex stage is `corner`. It makes a strip of triangles, and reads only uniforms. */
  rectangle(program: Program, target: GPUColorTargetState): GPURenderPipeline {
    const compiled = this.#compile(program, GPUShaderStage.FRAGMENT);
    return cached(this.#rectangle, `${pipelineKey(program, compiled)} ${JSON.stringify(target)}`, () => {
      const { label, layout } = compiled;
      return this.#device.createRenderPipeline({
        label,
        layout,
        primitive: { topology: 'triangle-strip' },
        vertex: { ...stageOf(program, compiled), entryPoint: 'corner' },
        fragment: { ...stageOf(program, compiled), targets: [target] },
      });
    });
  }

  /** For a program whose pipeline has been asked for. */
  bindGroup(program: Program, resources: Bindings): GPUBindGroup {
    const { label, bindings, groupLayout, groups } = this.#shaders.get(shaderKey(program)) as CompiledShader;
    let node = groups;
    for (const { name } of bindings) {
      if (!resources[name]) throw new Error(`${label} needs a resource for ${name}`);
      node = cached(node.children, resources[name], () => ({ children: new WeakMap() }));
    }
    node.group ??= this.#device.createBindGroup({
      label,
      layout: groupLayout,
      entries: bindings.map(({ name, buffer }, binding) => ({
        binding,
        resource: buffer ? { buffer: resources[name] as GPUBuffer } : resources[name],
      })),
    });
    return node.group;
  }

  #compile(program: Program, stage: GPUShaderStageFlags): CompiledShader {
    const label = shaderKey(program);
    return cached(this.#shaders, label, () => {
      const { code, bindings, overrides } = link(program.shaders);
      const groupLayout = this.#device.createBindGroupLayout({
        label,
        entries: bindings.map(({ name: _, ...kind }, binding) => ({
          binding,
          visibility: stage | (kind.buffer?.type === 'uniform' ? GPUShaderStage.VERTEX : 0),
          ...kind,
        })),
      });
      return {
        label,
        module: this.#device.createShaderModule({ label, code }),
        bindings,
        overrides,
        groupLayout,
        layout: this.#device.createPipelineLayout({ label, bindGroupLayouts: [groupLayout] }),
        groups: { children: new WeakMap() },
      };
    });
  }
}
