import { expect, test } from 'vitest';
import { minifyWgsl } from '../../tools/minify-wgsl.ts';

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
  const [given, expected] = [0, 1].map((side) => lines.map((pair) => pair[side]).join('\n'));
  expect(minifyWgsl(given, new Set(['view', 'shade']))).toBe(expected);
});
