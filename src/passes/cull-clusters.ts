import shader from '../../shaders/cull-clusters.wgsl';
import { drain, type Frame } from './frame.ts';
import { planWork } from './plan.ts';

export function cullClusters(frame: Frame): void {
  const constants = {
    USES_LEVELS: frame.settings.lodError > 0,
    PREDICTS_OCCLUSION: frame.testsOcclusion,
  };
  drain(frame, 'candidates', { shaders: [shader], constants });
  planWork(frame);
}
