// The codecs predict whole numbers. A scale turns values into those, in their order, and back.

import { srgbToLinear } from '../../mesh/material.ts';

export interface Scale {
  toIndex(value: number): number;
  toValue(index: number): number;
}

export const WHOLE_NUMBERS: Scale = { toIndex: (value) => value, toValue: (index) => index };

const FLOAT = new Float32Array(1);
const FLOAT_BITS = new Int32Array(FLOAT.buffer);

/** Negative floats run backwards until their other bits are turned over. */
function ordered(bits: number): number {
  return bits ^ ((bits >> 31) & 0x7fffffff);
}

const ALL_FLOATS: Scale = {
  toIndex(value) {
    FLOAT[0] = value;
    return ordered(FLOAT_BITS[0]);
  },
  toValue(index) {
    FLOAT_BITS[0] = ordered(index);
    return FLOAT[0];
  },
};

/** The multiples of a step. With 0, it has every float. */
export function floatScale(step: number): Scale {
  if (step === 0) return ALL_FLOATS;
  return { toIndex: (value) => Math.round(value / step) | 0, toValue: (index) => Math.fround(index * step) };
}

const LINEAR_OF_BYTE = new Uint16Array(256).map((_, byte) =>
  Math.round(Math.fround(srgbToLinear(byte / 255)) * 0xffff),
);
const BYTE_OF_LINEAR = new Map(Array.from(LINEAR_OF_BYTE, (linear, byte) => [linear, byte]));

/** The linear colours of 16 bits that sRGB bytes give, as in most scans. */
export const BYTE_COLORS: Scale = {
  toIndex: (value) => BYTE_OF_LINEAR.get(value) ?? 0,
  toValue: (index) => LINEAR_OF_BYTE[index & 0xff],
};

export function isOnScale({ toIndex, toValue }: Scale, value: number): boolean {
  return toValue(toIndex(value)) === value;
}
