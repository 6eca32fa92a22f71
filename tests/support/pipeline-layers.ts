// Draws layers with the GPU's own rasterizer and depth test, as a yardstick.

import type { Layer } from 'zmin';
import { multiply } from '../reference/matrices.ts';
import type { ReferenceScene } from '../reference/scene.ts';
import { device } from './device.ts';

const module = device.createShaderModule({
  code: `
    override BIAS: f32;
    struct Corner {
      @builtin(position) @invariant clip: vec4f,
      @location(0) @interpolate(flat) object: i32,
    }
    @vertex fn corner(@location(0) clip: vec4f, @builtin(instance_index) object: u32) -> Corner {
      return Corner(clip + vec4f(0, 0, BIAS * clip.w, 0), i32(object));
    }
    @fragment fn fill(corner: Corner) -> @location(0) i32 {
      return corner.object;
    }`,
});

function pipelineOf(layer: Layer): GPURenderPipeline {
  const {
    compare = 'less',
    writesDepth = true,
    writesColor = true,
    depthRange = [0, 1],
    depthBias = 0,
  } = layer;
  const attributes = [{ shaderLocation: 0, offset: 0, format: 'float32x4' as const }];
  return device.createRenderPipeline({
    layout: 'auto',
    // The pipeline's own constant bias is in units that depend on the depth format.
    vertex: {
      module,
      constants: { BIAS: depthBias / (depthRange[1] - depthRange[0]) },
      buffers: [{ arrayStride: 16, attributes }],
    },
    fragment: { module, targets: [{ format: 'r32sint', writeMask: writesColor ? GPUColorWrite.ALL : 0 }] },
    depthStencil: {
      format: 'depth32float',
      depthCompare: compare,
      depthWriteEnabled: writesDepth,
      depthBiasSlopeScale: layer.depthBiasSlopeScale ?? 0,
    },
  });
}

function clipCorners({ camera }: ReferenceScene, { positions, indices }): GPUBuffer {
  const m = multiply(camera.projection, camera.view);
  const corners = Array.from(indices, (i: number) =>
    [0, 1, 2, 3].map((row) =>
      [0, 1, 2].reduce((sum, axis) => sum + m[4 * axis + row] * positions[3 * i + axis], m[12 + row]),
    ),
  );
  const buffer = device.createBuffer({
    size: 16 * indices.length,
    usage: GPUBufferUsage.VERTEX | GPUBufferUsage.COPY_DST,
  });
  device.queue.writeBuffer(buffer, 0, new Float32Array(corners.flat()));
  return buffer;
}

/** The object in each pixel, or -1. The width must be a multiple of 64, and no object may have a transform. */
export async function drawLayersByPipeline(
  scene: ReferenceScene,
  layerOfObject: number[],
  layers: Layer[],
): Promise<Int32Array> {
  const { width, height } = scene;
  const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
  const [objects, depth] = (['r32sint', 'depth32float'] as const).map((format) =>
    device.createTexture({ size: [width, height], format, usage }),
  );
  const encoder = device.createCommandEncoder();
  layers.forEach((layer, number) => {
    const depthClearValue = layer.clearDepth ?? (number === 0 ? 1 : undefined);
    const pass = encoder.beginRenderPass({
      colorAttachments: [
        {
          view: objects.createView(),
          clearValue: [-1, 0, 0, 0],
          loadOp: number === 0 ? 'clear' : 'load',
          storeOp: 'store',
        },
      ],
      depthStencilAttachment: {
        view: depth.createView(),
        depthClearValue: depthClearValue ?? 0,
        depthLoadOp: depthClearValue === undefined ? 'load' : 'clear',
        depthStoreOp: 'store',
      },
    });
    pass.setViewport(0, 0, width, height, ...(layer.depthRange ?? [0, 1]));
    pass.setPipeline(pipelineOf(layer));
    scene.objects.forEach((object, id) => {
      if (layerOfObject[id] !== number) return;
      pass.setVertexBuffer(0, clipCorners(scene, object));
      pass.draw(object.indices.length, 1, 0, id);
    });
    pass.end();
  });
  const buffer = device.createBuffer({
    size: 4 * width * height,
    usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST,
  });
  encoder.copyTextureToBuffer({ texture: objects }, { buffer, bytesPerRow: 4 * width }, [width, height]);
  device.queue.submit([encoder.finish()]);
  await buffer.mapAsync(GPUMapMode.READ);
  return new Int32Array(buffer.getMappedRange().slice(0));
}
