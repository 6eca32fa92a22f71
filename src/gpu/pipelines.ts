import { ZminError } from '../errors.ts';
import { type BindingInfo, type Call, link, type ShaderFunction } from './shader.ts';

export type Resource = GPUBuffer | GPUTextureView | GPUSampler;

/** A tree with a level for each binding. Its keys are weak, so a group goes when one of its resources does. */
interface BindGroupNode {
  children: WeakMap<Resource, BindGroupNode>;
  group?: GPUBindGroup;
}

/** A pipeline that is being compiled, or has been. */
export interface Compilation {
  done: Promise<void>;
  pipeline?: GPUComputePipeline | GPURenderPipeline;
}

export interface TargetState extends Pick<GPURenderPipelineDescriptor, 'depthStencil' | 'multisample'> {
  colors: GPUColorTargetState[];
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

const programsByDevice = new WeakMap<GPUDevice, Map<string, Program>>();

/** An entry point, linked with the functions that it leaves to other shaders. It keeps its pipelines and bind groups. */
export class Program {
  /** The pass's name in timings and errors. */
  readonly label: string;
  /** Only those that the functions reach. */
  readonly bindings: (BindingInfo & { binding: number })[];
  readonly #device: GPUDevice;
  readonly #entry: ShaderFunction;
  readonly #overrides: string[];
  readonly #module: GPUShaderModule;
  readonly #groupLayout: GPUBindGroupLayout;
  readonly #compilations = new Map<string, Compilation>();
  readonly #groups: BindGroupNode = { children: new WeakMap() };

  /** The first function is the entry point. Renderers on one device share their programs. */
  static of(device: GPUDevice, functions: ShaderFunction[]): Program {
    const key = functions.map(({ shader, name }) => `${shader.name}.${name}`).join();
    const programs = cached(programsByDevice, device, () => new Map());
    return cached(programs, key, () => new Program(device, functions));
  }

  private constructor(device: GPUDevice, functions: ShaderFunction[]) {
    const { code, bindings } = link(functions.map(({ shader }) => shader));
    this.#device = device;
    this.#entry = functions[0];
    this.#overrides = functions.flatMap(({ overrides }) => overrides);
    this.label = this.#entry.name.replace(/[A-Z]/g, '-$&').toLowerCase();
    this.bindings = bindings
      .map((info, binding) => ({ ...info, binding }))
      .filter(({ name }) => functions.some((fn) => fn.bindings.includes(name)));

    const { label } = this;
    const { COMPUTE, FRAGMENT, VERTEX } = GPUShaderStage;
    // Vertex functions read only uniforms.
    const entries = this.bindings.map(({ name: _, ...entry }) => ({
      ...entry,
      visibility: this.#entry.vertex ? FRAGMENT | (entry.buffer?.type === 'uniform' ? VERTEX : 0) : COMPUTE,
    }));
    this.#module = device.createShaderModule({ label, code });
    this.#groupLayout = device.createBindGroupLayout({ label, entries });
  }

  /**
   * Starts to compile, unless that has happened. A fragment function takes a `target`, and draws a strip of triangles.
   * With `isUrgent` the pipeline is there at once, and it is the GPU that waits.
   */
  compile(given: NonNullable<Call['constants']>, target?: TargetState, isUrgent = false): Compilation {
    const key = `${this.#overrides.map((name) => given[name])} ${JSON.stringify(target)}`;
    const known = this.#compilations.get(key);
    if (known && (known.pipeline || !isUrgent)) return known;

    const [device, { label }] = [this.#device, this];
    const values = this.#overrides.flatMap((name) => (name in given ? [[name, Number(given[name])]] : []));
    const stage = {
      module: this.#module,
      entryPoint: this.#entry.name,
      constants: Object.fromEntries(values),
    };
    const layout = device.createPipelineLayout({ label, bindGroupLayouts: [this.#groupLayout] });
    const compute = { label, layout, compute: stage };
    const render: GPURenderPipelineDescriptor | undefined = target && {
      ...target,
      label,
      layout,
      primitive: { topology: 'triangle-strip' },
      vertex: { ...stage, entryPoint: this.#entry.vertex },
      fragment: { ...stage, targets: target.colors },
    };
    const compilation: Compilation = { done: Promise.resolve() };
    this.#compilations.set(key, compilation);
    if (isUrgent) {
      compilation.pipeline = render
        ? device.createRenderPipeline(render)
        : device.createComputePipeline(compute);
      return compilation;
    }

    const compiling = render
      ? device.createRenderPipelineAsync(render)
      : device.createComputePipelineAsync(compute);
    compilation.done = compiling.then(
      (pipeline) => void Object.assign(compilation, { pipeline }),
      async (cause: Error) => {
        this.#compilations.delete(key);
        // Where the module is at fault, the pipeline's error says no more than that.
        const { messages } = await this.#module.getCompilationInfo();
        const fault = messages.find(({ type }) => type === 'error') ?? cause;
        const reason = fault.message.trim().split('\n')[0];
        throw new ZminError('device', `the GPU could not compile ${label}: ${reason}`, { cause });
      },
    );
    // No frame may be waiting for what was compiled ahead.
    compilation.done.catch(() => {});
    return compilation;
  }

  /** Takes a resource for each of `bindings`. */
  bindGroup(resources: Resource[]): GPUBindGroup {
    let node = this.#groups;
    for (const resource of resources)
      node = cached(node.children, resource, () => ({ children: new WeakMap() }));
    node.group ??= this.#device.createBindGroup({
      label: this.label,
      layout: this.#groupLayout,
      entries: this.bindings.map(({ binding, buffer }, i) => ({
        binding,
        resource: buffer ? { buffer: resources[i] as GPUBuffer } : resources[i],
      })),
    });
    return node.group;
  }
}
