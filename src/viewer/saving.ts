import { loadExact } from '../io/loading/load-exact.ts';
import type { Renderer } from '../render/renderer.ts';
import { lookFor } from './look.ts';
import type { ViewState } from './view-state.ts';
import { labelOf } from './wording.ts';

export const PICTURE_TYPES = ['image/png', 'image/svg+xml'] as const;
export type PictureType = (typeof PICTURE_TYPES)[number];

/** The renderer's latest frame. */
export async function pngOf(renderer: Renderer): Promise<Blob> {
  const { width, height } = renderer;
  const pixels = new ImageData(await renderer.readPixels(), width, height);
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.putImageData(pixels, 0, 0);
  return canvas.convertToBlob({ type: 'image/png' });
}

/** A hidden-line drawing of the view, in black on nothing, as `zmin draw` makes. */
export async function svgOf(state: ViewState): Promise<Blob> {
  const { drawSvg } = await import('../drawing/draw-svg.ts');
  await Promise.all([...new Set(state.scene.objects.map(({ mesh }) => mesh))].map((mesh) => loadExact(mesh)));
  const look = lookFor({ ...state.settings, style: 'drawing', background: 'transparent' }, 1);
  const [width, height] = [state.size.width, state.size.height].map(Math.round);
  const title = state.scene.children.map(labelOf).join(', ');
  const svg = drawSvg(state.scene, { ...look, camera: state.camera, width, height, title });
  return new Blob([svg], { type: 'image/svg+xml' });
}
