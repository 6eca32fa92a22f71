import shader from '../../../shaders/merge-peel.wgsl';
import type { Peels } from '../../gpu/peels.ts';
import { type Draw, UNDER } from '../../gpu/recorder.ts';
import type { Frame } from './shared/frame.ts';

function draw(
  frame: Frame,
  peels: Peels,
  program: Omit<Draw['program'], 'shaders'>,
  output?: Draw['output'],
): void {
  const bindings = { ...frame.bindings, nearest: frame.targets.visibility, image: peels.image.view };
  frame.recorder.drawRectangles(peels.veil, [
    { program: { shaders: [shader], ...program }, bindings, output },
  ]);
}

export function startPeels(frame: Frame, peels: Peels): void {
  draw(frame, peels, { entryPoint: 'start', constants: { IS_LAST: false } });
}

export function mergePeel(frame: Frame, peels: Peels, isLast: boolean): void {
  draw(frame, peels, { constants: { IS_LAST: isLast } }, { blend: UNDER });
}
