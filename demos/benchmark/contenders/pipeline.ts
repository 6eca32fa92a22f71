// A plain indexed and instanced render pipeline: positions only, normals from derivatives.

import { mat4 } from 'wgpu-matrix';
import { AMBIENT, BACKGROUND, HEADLIGHT, type Viewpoint } from '../conditions.ts';
import type { Contender, Drawing } from '../contender.ts';
import { memoized } from '../memoized.ts';
import type { Batch, Point, Rgb, Size } from '../scene.ts';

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

/** All batches share three buffers, so that one more mesh costs a frame one more draw and nothing else. */
function packed(batches: ChoosingBatch[]) {
  let [indexCount, vertexCount, placeCount] = [0, 0, 0];
  const draws = batches.map((batch) => {
    const draw = { batch, firstIndex: indexCount, firstVertex: vertexCount, firstPlace: placeCount };
    indexCount += batch.geometry.indices.length;
    vertexCount += batch.geometry.positions.length / 3;
    placeCount += batch.places.length;
    return draw;
  });
  const [indices, positions] = [new Uint32Array(indexCount), new Float32Array(3 * vertexCount)];
  for (const { batch, firstIndex, firstVertex } of draws) {
    indices.set(batch.geometry.indices, firstIndex);
    positions.set(batch.geometry.positions, 3 * firstVertex);
  }
  return {
    draws,
    indices,
    positions,
    places: Float32Array.from(batches.flatMap(({ places }) => places.flat())),
  };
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
  const bindGroupOf = memoized((color: Rgb) => {
    const uniforms = [camera, upload(Float32Array.from(color, linearFromSrgb), GPUBufferUsage.UNIFORM)];
    return device.createBindGroup({
      layout: pipeline.getBindGroupLayout(0),
      entries: uniforms.map((buffer, binding) => ({ binding, resource: { buffer } })),
    });
  });
  const start = performance.now();
  const { draws, ...arrays } = packed(batches);
  const meshMilliseconds = performance.now() - start;
  const positions = upload(arrays.positions, GPUBufferUsage.VERTEX);
  const places = upload(arrays.places, GPUBufferUsage.VERTEX);
  const indices = upload(arrays.indices, GPUBufferUsage.INDEX);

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
    meshMilliseconds,
    draw(viewpoint) {
      const { view, projection } = viewpoint;
      matrices.set(view);
      mat4.multiply(projection, view, matrices.subarray(16));
      device.queue.writeBuffer(camera, 0, matrices);

      const encoder = device.createCommandEncoder();
      const pass = encoder.beginRenderPass(passDescriptor);
      pass.setPipeline(pipeline);
      pass.setVertexBuffer(0, positions);
      pass.setVertexBuffer(1, places);
      pass.setIndexBuffer(indices, 'uint32');
      let color: Rgb | undefined;
      for (const { batch, firstIndex, firstVertex, firstPlace } of draws) {
        const chosen = batch.placesAt?.(viewpoint);
        if (chosen?.length === 0) continue;
        if (chosen)
          device.queue.writeBuffer(places, VEC3_BYTES * firstPlace, Float32Array.from(chosen.flat()));
        if (batch.color !== color) pass.setBindGroup(0, bindGroupOf(batch.color));
        color = batch.color;
        const instanceCount = (chosen ?? batch.places).length;
        pass.drawIndexed(batch.geometry.indices.length, instanceCount, firstIndex, firstVertex, firstPlace);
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
  family: 'pipeline',
  runsOn: () => true,
  prepare: preparePipeline,
};
