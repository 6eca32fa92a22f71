// A plain indexed and instanced render pipeline: positions only, normals from derivatives.

import { mat4 } from 'wgpu-matrix';
import { AMBIENT, BACKGROUND, HEADLIGHT, type Viewpoint } from '../conditions.ts';
import type { Contender, Drawing } from '../contender.ts';
import type { Batch, Point, Size } from '../scene.ts';

const COLOR_FORMAT = 'rgba8unorm-srgb';
const DEPTH_FORMAT = 'depth32float';
const VEC3_BYTES = 12;
const COPY_ROW_ALIGNMENT = 256;

const SHADER = /* wgsl */ `
  struct Camera { view: mat4x4f, clipFromWorld: mat4x4f }
  @group(0) @binding(0) var<uniform> camera: Camera;
  @group(0) @binding(1) var<uniform> color: vec3f;

  struct Vertex { @builtin(position) clip: vec4f, @location(0) view: vec3f }

  @vertex
  fn transform(@location(0) position: vec3f, @location(1) place: vec3f) -> Vertex {
    let world = vec4f(position + place, 1);
    return Vertex(camera.clipFromWorld * world, (camera.view * world).xyz);
  }

  @fragment
  fn shade(@location(0) view: vec3f) -> @location(0) vec4f {
    let normal = normalize(cross(dpdy(view), dpdx(view)));
    return vec4f(color * (${AMBIENT} + ${HEADLIGHT} * max(0, normal.z)), 1);
  }
`;

function linearFromSrgb(value: number): number {
  return value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;
}

function createPipeline(device: GPUDevice): Promise<GPURenderPipeline> {
  const module = device.createShaderModule({ code: SHADER });
  const buffers = (['vertex', 'instance'] as const).map(
    (stepMode, shaderLocation): GPUVertexBufferLayout => ({
      stepMode,
      arrayStride: VEC3_BYTES,
      attributes: [{ shaderLocation, offset: 0, format: 'float32x3' }],
    }),
  );
  return device.createRenderPipelineAsync({
    layout: 'auto',
    vertex: { module, buffers },
    fragment: { module, targets: [{ format: COLOR_FORMAT }] },
    primitive: { cullMode: 'back' },
    depthStencil: { format: DEPTH_FORMAT, depthWriteEnabled: true, depthCompare: 'less' },
  });
}

async function readTexture(device: GPUDevice, texture: GPUTexture): Promise<Uint8ClampedArray> {
  const { width, height } = texture;
  const bytesPerRow = Math.ceil((4 * width) / COPY_ROW_ALIGNMENT) * COPY_ROW_ALIGNMENT;
  const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
  const buffer = device.createBuffer({ size: bytesPerRow * height, usage });
  const encoder = device.createCommandEncoder();
  encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  const pixels = new Uint8ClampedArray(buffer.getMappedRange()).filter(
    (_, at) => at % bytesPerRow < 4 * width,
  );
  buffer.destroy();
  return pixels;
}

/** A batch that may choose anew, in each frame, which of its places to draw. */
export interface ChoosingBatch extends Batch {
  placesAt?(viewpoint: Viewpoint): Point[];
}

export async function preparePipeline(
  device: GPUDevice,
  batches: ChoosingBatch[],
  size: Size,
): Promise<Drawing> {
  const pipeline = await createPipeline(device);
  const resources: (GPUBuffer | GPUTexture)[] = [];

  const upload = (data: Float32Array<ArrayBuffer> | Uint32Array<ArrayBuffer>, usage: number): GPUBuffer => {
    const buffer = device.createBuffer({ size: data.byteLength, usage: usage | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(buffer, 0, data);
    resources.push(buffer);
    return buffer;
  };
  const attachment = (format: GPUTextureFormat, usage = 0): GPUTexture => {
    const texture = device.createTexture({ size, format, usage: usage | GPUTextureUsage.RENDER_ATTACHMENT });
    resources.push(texture);
    return texture;
  };

  const matrices = new Float32Array(32);
  const camera = upload(matrices, GPUBufferUsage.UNIFORM);
  const draws = batches.map(({ geometry, color, places, placesAt }) => {
    const uniforms = [camera, upload(Float32Array.from(color, linearFromSrgb), GPUBufferUsage.UNIFORM)];
    return {
      positions: upload(geometry.positions, GPUBufferUsage.VERTEX),
      places: upload(Float32Array.from(places.flat()), GPUBufferUsage.VERTEX),
      indices: upload(geometry.indices, GPUBufferUsage.INDEX),
      indexCount: geometry.indices.length,
      instanceCount: places.length,
      placesAt,
      bindGroup: device.createBindGroup({
        layout: pipeline.getBindGroupLayout(0),
        entries: uniforms.map((buffer, binding) => ({ binding, resource: { buffer } })),
      }),
    };
  });

  const picture = attachment(COLOR_FORMAT, GPUTextureUsage.COPY_SRC);
  const clearValue = [...BACKGROUND.map(linearFromSrgb), 1];
  const passDescriptor: GPURenderPassDescriptor = {
    colorAttachments: [{ view: picture.createView(), clearValue, loadOp: 'clear', storeOp: 'store' }],
    depthStencilAttachment: {
      view: attachment(DEPTH_FORMAT).createView(),
      depthClearValue: 1,
      depthLoadOp: 'clear',
      depthStoreOp: 'discard',
    },
  };

  return {
    draw(viewpoint) {
      const { view, projection } = viewpoint;
      matrices.set(view);
      mat4.multiply(projection, view, matrices.subarray(16));
      device.queue.writeBuffer(camera, 0, matrices);

      const encoder = device.createCommandEncoder();
      const pass = encoder.beginRenderPass(passDescriptor);
      pass.setPipeline(pipeline);
      for (const { bindGroup, positions, places, indices, indexCount, instanceCount, placesAt } of draws) {
        const chosen = placesAt?.(viewpoint);
        if (chosen?.length === 0) continue;
        if (chosen) device.queue.writeBuffer(places, 0, Float32Array.from(chosen.flat()));
        pass.setBindGroup(0, bindGroup);
        pass.setVertexBuffer(0, positions);
        pass.setVertexBuffer(1, places);
        pass.setIndexBuffer(indices, 'uint32');
        pass.drawIndexed(indexCount, chosen?.length ?? instanceCount);
      }
      pass.end();
      device.queue.submit([encoder.finish()]);
    },
    finished: () => device.queue.onSubmittedWorkDone(),
    readPixels: () => readTexture(device, picture),
    destroy() {
      for (const resource of resources) resource.destroy();
    },
  };
}

export const pipeline: Contender = {
  name: 'pipeline',
  isZmin: false,
  runsOn: () => true,
  prepare: preparePipeline,
};
