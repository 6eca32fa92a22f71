import { describe, expect, it } from 'vitest';
import queues from '../../shaders/common/queues.wgsl';
import view from '../../shaders/common/view.wgsl';
import { link } from '../../src/gpu/shader.ts';
import { roundingErrors, StructArray } from '../../src/gpu/struct.ts';
import { MAX_CLIP_PLANES } from '../../src/viewing/clip-options.ts';
import { device } from '../support/device.ts';
import shader from './layouts.wgsl';

const { Padded } = shader.structs;

/** Runs the linked shader, and returns its only buffer. */
async function run(size: number): Promise<ArrayBuffer> {
  const { code, bindings } = link([shader]);
  const module = device.createShaderModule({ code });
  const pipeline = device.createComputePipeline({ layout: 'auto', compute: { module } });
  const buffer = device.createBuffer({ size, usage: GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_SRC });
  const staging = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  pass.setPipeline(pipeline);
  const entries = [{ binding: bindings.length - 1, resource: { buffer } }];
  pass.setBindGroup(0, device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
  pass.dispatchWorkgroups(1);
  pass.end();
  encoder.copyBufferToBuffer(buffer, 0, staging, 0, size);
  device.queue.submit([encoder.finish()]);
  await staging.mapAsync(GPUMapMode.READ);
  return staging.getMappedRange().slice(0);
}

describe('StructArray', () => {
  it('lays out a struct as the GPU does, with the constants that the GPU sees', async () => {
    const values = {
      flag: shader.constants.ANSWER,
      direction: [0.5, 1.5, 2.5],
      offset: -3,
      pair: [-4, 5],
      rows: [1, 2, 3, 4, 5, 6, 7, 8],
      counts: [9, 10, queues.constants.WORKGROUP_SIZE],
    };
    const written = new StructArray(Padded, 2).set(values, 1).bytes;
    const stored = await run(written.byteLength);
    expect(new Uint32Array(written)).toEqual(new Uint32Array(stored));
    for (const [name, value] of Object.entries(values)) {
      expect([...new StructArray(Padded, stored).get(name, 1)]).toEqual([value].flat());
    }
  });

  it('refuses a field that does not exist, or a value of another size', () => {
    expect(() => new StructArray(Padded).set({ flags: 1 })).toThrow('Padded has no numeric field flags');
    expect(() => new StructArray(Padded).set({ direction: [1, 2, 3, 4] })).toThrow(/Padded.direction/);
  });
});

it('the shaders have room for as many clip planes as the options allow', () => {
  expect(view.constants.MAX_CLIP_PLANES).toBe(MAX_CLIP_PLANES);
});

describe('roundingErrors', () => {
  it('gives what a float loses of a double', () => {
    expect(roundingErrors([0.5, 2 ** 24 + 1, -(1 + 2 ** -30)])).toEqual([0, 1, -(2 ** -30)]);
  });
});

describe('link', () => {
  const file = (name: string, source: string, includes = [], bindings = []) => ({
    name,
    source: `\n${source}`,
    includes,
    bindings,
  });
  const base = file('base', 'var<uniform> frame: u32;', [], [{ name: 'frame', type: 'uniform' }]);
  const left = file('left', 'enable f16;\nvar<private> scratch: u32;', [base]);
  const right = file(
    'right',
    'var<storage, read_write> frames: array<u32>;',
    [base],
    [{ name: 'frames', type: 'storage' }],
  );
  const { code, bindings } = link([left, right]);

  it('takes each file once, puts directives first, and numbers only the buffers', () => {
    expect(code.split('\n').filter((line) => line && !line.startsWith('//'))).toEqual([
      'enable f16;',
      '@group(0) @binding(0) var<uniform> frame: u32;',
      'var<private> scratch: u32;',
      '@group(0) @binding(1) var<storage, read_write> frames: array<u32>;',
    ]);
  });

  it('lists the bindings by their numbers', () => {
    expect(bindings).toEqual([...base.bindings, ...right.bindings]);
  });
});
