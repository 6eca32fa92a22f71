// See-through surfaces, peeled from the front and blended one under the other.

import { mergePeel, startPeels } from '../../../shaders/overlay/merge-peel.wgsl';
import shader from '../../../shaders/overlay/peel.wgsl';
import { behindLastPeel } from '../../../shaders/raster/sample-tests.wgsl';
import type { Image } from '../../gpu/image.ts';
import { UNDER } from '../../gpu/recorder.ts';
import { call } from '../../gpu/shader.ts';
import type { Passes } from '../passes.ts';
import type { VisibilityBuffer } from '../raster.ts';
import type { Shading } from '../shade.ts';
import { drawClusters } from '../visibility.ts';

const { EXACT_PEELS } = shader.constants;

export interface Peels {
  blended: Image;
  /** A copy of the visibility buffer from before they were drawn. */
  opaque: VisibilityBuffer;
}

/** `nearest` holds the opaque surfaces, and ends with the nearest of either kind. */
export function peelSeeThrough(passes: Passes, nearest: VisibilityBuffer, shading: Shading): Peels {
  const { recorder } = passes;
  const { view, buffer, tests } = nearest;
  const { memory, grid } = view;
  const peeledBytes = view.pixels * shader.structs.PeeledPixel.size;
  const peeled = memory.storage(`transparency at ${grid.width}x${grid.height} samples`, peeledBytes);
  const opaque = { ...nearest, buffer: memory.storage('opaque visibility', buffer.size) };
  const peel = {
    ...nearest,
    buffer: memory.storage('visibility of a peel', buffer.size),
    tests: [...tests, call(behindLastPeel, { reads: { view }, writes: { peeled } })],
  };
  const image = memory.image(`peel in ${shading.peelFormat}`, grid, shading.peelFormat);
  const blended = memory.image('blended peels', grid, 'rgba16float');

  recorder.encode((encoder) => encoder.copyBufferToBuffer(buffer, 0, opaque.buffer, 0, buffer.size));
  passes.draw(blended, startPeels, { reads: { view }, writes: { peeled, nearest } });
  for (let number = 0; number <= EXACT_PEELS; number++) {
    recorder.submit();
    recorder.fillWithOnes(peel.buffer);
    drawClusters(passes, peel, 'see-through');
    shading.shadeSurfaces(peel, image);
    passes.draw(blended, mergePeel, {
      reads: { view, visibility: peel, image: image.view },
      writes: { peeled, nearest },
      constants: { IS_LAST: number === EXACT_PEELS },
      output: { blend: UNDER },
    });
  }
  return { blended, opaque };
}
