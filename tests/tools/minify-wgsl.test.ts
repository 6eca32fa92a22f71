import { expect, test } from 'vitest';
import { minifyWgsl, shortNamesOf } from '../../tools/minify-wgsl.ts';

test('locals get short names, and members, attributes and what they would hide keep theirs', () => {
  const lines = [
    [
      'fn shade(@builtin(position) position: vec4f, a: f32) -> f32 {',
      'fn shade(@builtin(position) b:vec4f,a:f32)->f32{',
    ],
    [' let view = view.position;', ' let view=view.position;'],
    [' let length = length(position);', ' let length=length(b);'],
    [' var total = a - -view / *pointer;', ' var c=a - -view / *pointer;'],
    [' switch mode { case 1, default: {} }', ' switch mode{ case 1,default:{} }'],
    [' return total * length;', ' return c*length;'],
    ['}', '}'],
  ];
  const given = lines.map(([line]) => line).join('\n');
  const expected = lines.map(([, line]) => line.trim()).join('');
  expect(minifyWgsl(given, new Set(['view', 'shade']), new Map())).toBe(expected);
});

test('names of module scope shorten alike in every file, but for those that the host binds or calls', () => {
  const library = 'const MAX_SIDE = 8;\nstruct A {\n x: u32,\n}\nfn sideOf() -> u32 {\n return MAX_SIDE;\n}';
  const user = [
    'override HAS_SIDES: bool;',
    'var<storage, read_write> allSides: array<u32>;',
    '@compute @workgroup_size(MAX_SIDE)',
    'fn writeSides() {',
    ' if HAS_SIDES { allSides[0] = sideOf(); }',
    '}',
  ].join('\n');
  const names = shortNamesOf([library, user], new Set(['MAX_SIDE']));
  expect([...shortNamesOf([library, user], new Set(['sideOf'])).keys()]).toEqual(['MAX_SIDE', 'A']);
  expect([...names.keys()]).toEqual(['MAX_SIDE', 'sideOf', 'A']);
  expect([library, user].map((source) => minifyWgsl(source, new Set(), names).split('\n'))).toEqual([
    ['const B=8;', 'struct D{x:u32,}', 'fn C()->u32{return B;}'],
    [
      'override HAS_SIDES:bool;',
      'var<storage,read_write> allSides:array<u32>;',
      '@compute @workgroup_size(B)',
      'fn writeSides(){if HAS_SIDES{ allSides[0]=C();}}',
    ],
  ]);
});
