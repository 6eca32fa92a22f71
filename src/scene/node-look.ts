import { badArgument, describe } from '../arguments.ts';
import {
  between,
  type Checked,
  checked,
  checkedValue,
  type Given,
  namesOf,
  option,
  type Row,
  SWITCH,
} from '../option-table.ts';
import { COLOR, type Color, type Rgba } from './color.ts';

export const LAYER_COUNT = 16;

function checkedLayer(layer: number): number {
  if (Number.isInteger(layer) && layer >= 0 && layer < LAYER_COUNT) return layer;
  throw badArgument(`layer must be an integer from 0 to ${LAYER_COUNT - 1}, not ${describe(layer)}`);
}

const LOOK_OPTIONS = {
  /** A hidden node hides its descendants. Default: true. */
  visible: SWITCH.default(true),
  /** Default: the parent's, and at the top the mesh's own materials. */
  color: COLOR as Row<Color | undefined, Rgba>,
  /** An integer from 0 to 15. Default: the parent's, and 0 at the top. */
  layer: option(checkedLayer) as Row<number | undefined, number>,
  /** From 0 to 1, multiplied by the parent's. Default: 1. */
  opacity: between(0, 1).default(1),
  /** A highlighted node highlights its descendants. Default: false. */
  highlighted: SWITCH.default(false),
  /**
   * Each child moves away from this node's centre, by this many times its own centre's distance from it;
   * 0 is assembled. Default: the parent's, so that one factor explodes every level.
   */
  explode: between(0, Infinity) as Row<number | undefined, number>,
};

/** What a node hands down to its descendants, apart from its transform. */
export interface LookOptions extends Given<typeof LOOK_OPTIONS> {}

/** It is replaced, never changed, so that the many nodes that set nothing can share one. */
export type Look = Readonly<Checked<typeof LOOK_OPTIONS>>;

export const PLAIN_LOOK: Look = checked(LOOK_OPTIONS, {});
export const LOOK_NAMES = namesOf(LOOK_OPTIONS);

/** Checks only the one option, since a program may set it on every node in every frame. */
export function lookWith(look: Look, name: keyof Look, value: unknown): Look {
  const setting = checkedValue(LOOK_OPTIONS[name], value, name);
  return setting === look[name] ? look : { ...look, [name]: setting };
}

export function checkedLook(options: LookOptions): Look {
  let look = PLAIN_LOOK;
  for (const name of LOOK_NAMES) if (options[name] !== undefined) look = lookWith(look, name, options[name]);
  return look;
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
