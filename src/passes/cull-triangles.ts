import shader from '../../shaders/cull-triangles.wgsl';
import { drainByPage, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function cullTriangles(frame: Frame): void {
  const { outcodes, samples } = frame.settings.cullingTests;
  const constants = { TEST_OUTCODES: outcodes, TEST_SAMPLES: samples };
  drainByPage(frame, 'visibleClusters', { shaders: [shader], constants });
  planWork(frame);
}
