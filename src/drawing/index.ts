// `zmin/drawing`: hidden-line drawings as SVG, with no GPU and no DOM.

export { drawSheet } from './draw-sheet.ts';
export { drawSvg } from './draw-svg.ts';
export type { SheetOptions, SvgOptions } from './options.ts';
