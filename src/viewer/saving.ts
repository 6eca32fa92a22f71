import { loadExact } from '../io/loading/load-exact.ts';
import { lookOf } from '../render/options/flags.ts';
import type { Renderer } from '../render/renderer.ts';
import { lookFor } from './look.ts';
import type { ViewState } from './view-state.ts';
import { labelOf } from './wording.ts';

export const PICTURE_TYPES = ['image/png', 'image/svg+xml'] as const;
export type PictureType = (typeof PICTURE_TYPES)[number];

export const SHEET_TYPES = { svg: 'image/svg+xml', pdf: 'application/pdf', dxf: 'image/vnd.dxf' };
export type SheetFormat = keyof typeof SHEET_TYPES;

/** The renderer's latest frame. */
export async function pngOf(renderer: Renderer): Promise<Blob> {
  const { width, height } = renderer;
  const pixels = new ImageData(await renderer.readPixels(), width, height);
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.putImageData(pixels, 0, 0);
  return canvas.convertToBlob({ type: 'image/png' });
}

function loadAllExact({ scene }: ViewState): Promise<unknown> {
  return Promise.all([...new Set(scene.objects.map(({ mesh }) => mesh))].map((mesh) => loadExact(mesh)));
}

/** As `zmin draw --sheet` makes it from the same flags. The plane of the section panel is section A. */
export async function sheetOf(state: ViewState, format: SheetFormat): Promise<Blob> {
  const [{ drawSheet }] = await Promise.all([import('../drawing/draw-sheet.ts'), loadAllExact(state)]);
  const { scene, settings } = state;
  const { sheet: paper, arrangement, views, scale, unit, up, section } = settings;
  const look = lookOf({ ...settings, style: 'drawing', background: 'transparent' });
  const title = scene.children.map(labelOf).join(', ');
  const sheet = drawSheet(scene, {
    ...look,
    paper,
    arrangement,
    views,
    scale,
    unit,
    up,
    sections: section && [section],
    title,
    format,
  });
  return new Blob([sheet], { type: SHEET_TYPES[format] });
}

/** A hidden-line drawing of the view, in black on nothing, as `zmin draw` makes. */
export async function svgOf(state: ViewState): Promise<Blob> {
  const { drawSvg } = await import('../drawing/draw-svg.ts');
  await loadAllExact(state);
  const look = lookFor({ ...state.settings, style: 'drawing', background: 'transparent' }, 1);
  const [width, height] = [state.size.width, state.size.height].map(Math.round);
  const title = state.scene.children.map(labelOf).join(', ');
  const svg = drawSvg(state.scene, { ...look, camera: state.camera, width, height, title });
  return new Blob([svg], { type: 'image/svg+xml' });
}
