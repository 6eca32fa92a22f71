// All that makes wires, feature edges and caps. It is downloaded with the first frame that has any.

export * as edgeFinder from '../residency/edge-blocks.ts';
export { drawCaps, sectionsOf } from './caps.ts';
export { blankInk, drawFeatureEdges, drawWires, inkWidthPixels } from './ink.ts';
