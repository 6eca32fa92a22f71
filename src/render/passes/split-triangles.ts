import queues from '../../../shaders/common/queues.wgsl';
import shader from '../../../shaders/split-triangles.wgsl';
import { type QueueName, queueNumber } from '../../gpu/queues.ts';
import { planWork } from './plan.ts';
import { drain, type Frame } from './shared/frame.ts';

const { SPLITS_PER_SIDE } = shader.constants;
const LEVELS = (['regions', 'blocks', 'tiles'] as const).map((queue, level, { length }) => ({
  queue,
  size: queues.constants.TILE_SIZE * SPLITS_PER_SIDE ** (length - 1 - level),
}));

export function splitTriangles(frame: Frame): void {
  const { bindings, targets } = frame;
  const side = Math.max(targets.width, targets.height);
  let input: QueueName = 'largeTriangles';
  for (const { queue, size } of LEVELS) {
    if (queue !== 'tiles' && size >= side) continue;
    const constants = {
      INPUT_QUEUE: queueNumber(input),
      OUTPUT_QUEUE: queueNumber(queue),
      OUTPUT_SIZE: size,
    };
    const squares = { inputSquares: bindings[input], outputSquares: bindings[queue] };
    drain(frame, input, { shaders: [shader], constants }, { ...bindings, ...squares });
    planWork(frame);
    input = queue;
  }
}
