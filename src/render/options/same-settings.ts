/**
 * Whether two checked settings ask for the same picture. They hold only numbers, strings, arrays and plain objects.
 * An environment is large, but is shared and not copied, so it compares at once.
 */
export function areSameSettings(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  if (!(first && second && typeof first === 'object' && typeof second === 'object')) return false;
  if (ArrayBuffer.isView(first) && ArrayBuffer.isView(second)) {
    const [numbers, others] = [first, second] as Float64Array[];
    return numbers.length === others.length && numbers.every((value, i) => value === others[i]);
  }
  const [fields, others] = [first, second] as Record<string, unknown>[];
  return Object.keys({ ...fields, ...others }).every((name) => areSameSettings(fields[name], others[name]));
}
