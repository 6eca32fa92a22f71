import { badArgument, describe, trueOrFalse, within } from '../arguments.ts';
import { type Color, parseColor, type Rgba } from './color.ts';

export const LAYER_COUNT = 16;

/** What a node hands down to its descendants, apart from its transform. */
export interface LookOptions {
  /** A hidden node hides its descendants. Default: true. */
  visible?: boolean;
  /** Default: the parent's, and at the top the mesh's own materials. */
  color?: Color | undefined;
  /** An integer from 0 to 15. Default: the parent's, and 0 at the top. */
  layer?: number | undefined;
  /** From 0 to 1, multiplied by the parent's. Default: 1. */
  opacity?: number;
  /** A highlighted node highlights its descendants. Default: false. */
  highlighted?: boolean;
  /**
   * Each child moves away from this node's centre, by this many times its own centre's distance from it;
   * 0 is assembled. Default: the parent's, so that one factor explodes every level.
   */
  explode?: number | undefined;
}

/** It is replaced, never changed, so that the many nodes that set nothing can share one. */
export interface Look {
  readonly visible: boolean;
  readonly color: Rgba | undefined;
  readonly layer: number | undefined;
  readonly opacity: number;
  readonly highlighted: boolean;
  readonly explode: number | undefined;
}

export const PLAIN_LOOK: Look = {
  visible: true,
  color: undefined,
  layer: undefined,
  opacity: 1,
  highlighted: false,
  explode: undefined,
};

function checkedLayer(layer: number): number {
  if (!Number.isInteger(layer) || layer < 0 || layer >= LAYER_COUNT) {
    throw badArgument(`layer must be an integer from 0 to ${LAYER_COUNT - 1}, not ${describe(layer)}`);
  }
  return layer;
}

export function checkedLook(options: LookOptions): Look {
  const { visible = true, color, layer, opacity = 1, highlighted = false, explode } = options;
  const setsNothing = color === undefined && layer === undefined && explode === undefined;
  if (setsNothing && visible === true && opacity === 1 && highlighted === false) return PLAIN_LOOK;
  return {
    visible: trueOrFalse(visible, 'visible'),
    color: color === undefined ? undefined : parseColor(color, 'color'),
    layer: layer === undefined ? undefined : checkedLayer(layer),
    opacity: within(opacity, 0, 1, 'opacity'),
    highlighted: trueOrFalse(highlighted, 'highlighted'),
    explode: explode === undefined ? undefined : within(explode, 0, Infinity, 'explode'),
  };
}

export function inherit(above: Look, own: Look): Look {
  if (own === PLAIN_LOOK) return above;
  if (above === PLAIN_LOOK) return own;
  return {
    visible: above.visible && own.visible,
    color: own.color ?? above.color,
    layer: own.layer ?? above.layer,
    opacity: above.opacity * own.opacity,
    highlighted: above.highlighted || own.highlighted,
    explode: own.explode ?? above.explode,
  };
}
