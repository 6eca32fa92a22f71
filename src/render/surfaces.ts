// A frame for an engine that does its own lighting: in place of a picture, what each pixel shows.

import {
  writeDistances,
  writeNoSurface,
  writeRichSurfaces,
  writeSurfaces,
} from '../../shaders/shade/write-surfaces.wgsl';
import type { Arena } from '../gpu/arena.ts';
import type { Image } from '../gpu/image.ts';
import { placeLayers } from './composite.ts';
import type { Recording } from './embedded.ts';
import { beginFrame, endFrame } from './frame.ts';
import type { PictureSettings } from './options/picture-settings.ts';
import { createLook, surfaceArguments } from './shade.ts';
import { createView } from './view.ts';
import { drawVisibility } from './visibility.ts';

/** Of the see-through surfaces it takes the nearest. A shadow has only distances. */
export type SurfaceKind = 'opaque' | 'see-through' | 'shadow';

export interface SurfaceOrder {
  kind: SurfaceKind;
  /** The `layer` of the objects. */
  objectLayer: number;
  /** For what is kept from one frame of this camera to the next. */
  memory: Arena;
  /** The parts of the shaders' `Surfaces` that are wanted. */
  images: Image[];
}

/** In texels, by the slope. It keeps a surface of two sides from shadowing itself. */
const SHADOW_SLOPE_SCALE = 2;

export function surfaceRecording(
  settings: PictureSettings,
  { kind, objectLayer, memory, images }: SurfaceOrder,
): Recording {
  return (recorder, resources, verdict) => {
    const layer = { ...placeLayers(settings, resources.residency, 0, verdict)[0], objectLayer };
    const passes = beginFrame(recorder, resources, settings, [layer]);
    const view = createView(memory, resources.residency, {
      ...layer.settings,
      ...layer.depth,
      ...(kind === 'shadow' && { solidOpacity: 0.5, slopeScale: SHADOW_SLOPE_SCALE }),
      grid: layer.view.grid,
      objectLayer,
      inkWidthPixels: 0,
    });
    const look = createLook(view, layer.settings);
    const SEES_THROUGH = kind === 'see-through';
    const visibility = drawVisibility(passes, view, {
      depthOnly: kind === 'shadow',
      sweep: SEES_THROUGH ? kind : 'opaque',
    });

    const { reads, writes, constants } = surfaceArguments(passes, visibility, look);
    passes.draw(images[0], writeNoSurface, {
      reads: { view },
      constants: { FILLS_PICTURE: false },
      vertices: 'backdropDraw',
    });
    if (kind === 'shadow') {
      passes.draw(images[0], writeDistances, { reads: { view, visibility, look } });
    } else {
      const { totals } = view;
      passes.draw({ colors: images }, images.length > 1 ? writeRichSurfaces : writeSurfaces, {
        reads,
        writes,
        constants: {
          ...constants,
          SEES_THROUGH,
          HAS_TANGENTS: totals.objectsWithTangents > 0,
          HAS_FINISH: totals.objectsWithFinish > 0,
          HAS_FINISH_TEXTURES: totals.objectsWithFinishTextures > 0,
        },
      });
    }
    return { feedback: endFrame(passes) };
  };
}
