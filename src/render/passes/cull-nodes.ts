import queues from '../../../shaders/common/queues.wgsl';
import shader from '../../../shaders/cull-nodes.wgsl';
import type { Bindings, Program } from '../../gpu/pipelines.ts';
import { queueNumber } from '../../gpu/queues.ts';
import { planWork } from './plan.ts';
import { drain, type Frame } from './shared/frame.ts';

export function cullNodes(frame: Frame): void {
  const { recorder, bindings, objectSlots } = frame;
  const into = (queue: 'branches' | 'leaves'): Program => ({
    shaders: [shader],
    constants: { ...frame.variant, OUTPUT_QUEUE: queueNumber(queue) },
  });
  const over = (spheres: string, parents: string, output: string): Bindings => ({
    ...bindings,
    nodeSpheres: bindings[spheres],
    parentNodes: bindings[parents],
    nodesInView: bindings[output],
  });

  // Branches have no parents, so any buffer may stand in for them.
  const branchCount = Math.max(1, Math.ceil(objectSlots / queues.constants.NODE_CHILDREN ** 2));
  recorder.dispatch(into('branches'), over('branchSpheres', 'leaves', 'branches'), branchCount);
  planWork(frame);
  drain(frame, 'branches', into('leaves'), over('leafSpheres', 'branches', 'leaves'));
  planWork(frame);
}
