// What the shaders have room for.

import lighting from '../../shaders/common/lighting.wgsl';
import queues from '../../shaders/common/queues.wgsl';

export const { MAX_LIGHTS } = lighting.constants;
/** Counted in samples, so four samples a pixel halve it. */
export const { MAX_PICTURE_SIDE } = queues.constants;
