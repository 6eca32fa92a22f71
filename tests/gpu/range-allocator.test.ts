import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { RangeAllocator } from '../../src/gpu/range-allocator.ts';

describe('RangeAllocator', () => {
  it('always hands out the lowest free run that is long enough', () => {
    const step = fc.record({
      length: fc.integer({ min: 0, max: 12 }),
      freed: fc.option(fc.nat(), { freq: 2 }),
    });
    fc.assert(
      fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
        const allocator = new RangeAllocator(3, 50);
        const cells = [...'###'.padEnd(50, '.')];
        const held = [];
        for (const { length, freed } of steps) {
          if (freed !== null && held.length > 0) {
            const [range] = held.splice(freed % held.length, 1);
            allocator.free(range);
            cells.fill('.', range.start, range.start + range.length);
            continue;
          }
          const range = allocator.allocate(length);
          // An empty range, as a mesh without triangles takes, may lie anywhere.
          if (length > 0) expect(range?.start ?? -1).toBe(cells.join('').indexOf('.'.repeat(length)));
          if (!range) continue;
          held.push(range);
          cells.fill('#', range.start, range.start + length);
        }
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('takes nothing when the room would end above the ceiling', () => {
    const allocator = new RangeAllocator(1, 100);
    expect([allocator.allocate(10, 10), allocator.allocate(10, 11)]).toEqual([
      undefined,
      { start: 1, length: 10 },
    ]);
  });
});
