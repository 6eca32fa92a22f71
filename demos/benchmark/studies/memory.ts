import { createMesh, createRenderer, type Mesh, Scene } from 'zmin';
import { HEIGHT, viewpointAt, WIDTH } from '../conditions.ts';
import { dragon } from '../scenes/dragon.ts';
import { judged, type Study } from '../study.ts';

const CASES = [
  { name: 'exact', lodError: 0, maxBytes: 24 },
  { name: 'with all levels', lodError: 1, maxBytes: 40 },
];

interface BufferBytes {
  /** In buffers that the host fills. */
  stored: number;
  /** In the others: the queues and targets of a frame. */
  working: number;
}

/** Until it is stopped, keeps account of the new buffers that have not been destroyed. */
function watchBuffers(device: GPUDevice): { bytes(): BufferBytes; stop(): void } {
  const live = new Map<GPUBuffer, keyof BufferBytes>();
  const { createBuffer, queue } = device;
  const { writeBuffer } = queue;
  device.createBuffer = (descriptor) => {
    const buffer = createBuffer.call(device, descriptor);
    const { destroy } = buffer;
    buffer.destroy = () => {
      live.delete(buffer);
      return destroy.call(buffer);
    };
    live.set(buffer, descriptor.mappedAtCreation ? 'stored' : 'working');
    return buffer;
  };
  queue.writeBuffer = (buffer, ...rest) => {
    if (live.has(buffer)) live.set(buffer, 'stored');
    return Reflect.apply(writeBuffer, queue, [buffer, ...rest]);
  };
  return {
    bytes() {
      const sums = { stored: 0, working: 0 };
      for (const [{ size }, kind] of live) sums[kind] += size;
      return sums;
    },
    stop() {
      device.createBuffer = createBuffer;
      queue.writeBuffer = writeBuffer;
    },
  };
}

/** The buffers of a new renderer, once it has drawn the mesh. */
async function bytesFor(device: GPUDevice, mesh: Mesh, lodError: number): Promise<BufferBytes> {
  const scene = new Scene();
  scene.add(mesh);
  const buffers = watchBuffers(device);
  try {
    const renderer = await createRenderer({ device, width: WIDTH, height: HEIGHT });
    renderer.render(scene, { camera: viewpointAt(dragon, 0), cull: 'back', lodError });
    await renderer.finished();
    const bytes = buffers.bytes();
    renderer.destroy();
    return bytes;
  } finally {
    buffers.stop();
  }
}

export const memory: Study = {
  name: 'memory',
  async run({ device, assets }) {
    const mesh = await createMesh(await assets.dragon(), { creaseAngleDegrees: 180 });
    const rows: string[][] = [];
    for (const { name, lodError, maxBytes } of CASES) {
      const { stored, working } = await bytesFor(device, mesh, lodError);
      rows.push([name, ...judged(stored / mesh.triangleCount, maxBytes), (working / 2 ** 20).toFixed(1)]);
    }
    return {
      title: 'Memory',
      note: 'GPU buffers for the dragon with smooth normals, by their allocated size. Those that the host fills hold the mesh. The others are the queues and targets of a frame.',
      head: ['Dragon', 'Bytes a triangle', 'Goal', 'MiB for the frame'],
      rows,
    };
  },
};
