/** The units of length that files declare. */
export const MILLIMETRES_IN = { um: 0.001, mm: 1, cm: 10, m: 1000, in: 25.4, ft: 304.8 } as const;

/** What a length of 1 is. `um` is the micrometre. */
export type Unit = 'um' | 'mm' | 'cm' | 'm' | 'in' | 'ft';

export const UNITS = Object.keys(MILLIMETRES_IN) as Unit[];

/** The unit that all of them declare, if there is one. */
export function commonUnit(models: readonly { unit?: Unit }[]): Unit | undefined {
  return models.every(({ unit }) => unit === models[0].unit) ? models[0]?.unit : undefined;
}
