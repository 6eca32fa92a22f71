import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { DRAGON_PATH } from './in-node.ts';

export type TextFormat = 'ply' | 'obj';

/** Writes the dragon, with the digits of its own file, so many times over. Returns the number of triangles. */
export function writeDragons(path: string, format: TextFormat, copies: number): number {
  const [header, body] = gunzipSync(readFileSync(DRAGON_PATH)).toString().split('end_header\n');
  const lines = body.trimEnd().split('\n');
  const vertexCount = Number(/element vertex (\d+)/.exec(header)?.[1]);
  const faces = lines.splice(vertexCount).map((line) => line.trim().split(' ').slice(1).map(Number));
  const isPly = format === 'ply';

  const counted = header.replace(/(?<=element \w+ )\d+/g, (count) => String(copies * Number(count)));
  writeFileSync(path, isPly ? `${counted}end_header\n` : '');
  const vertices = Buffer.from(lines.map((line) => `${isPly ? '' : 'v '}${line}\n`).join(''));
  for (let copy = 0; copy < copies; copy++) appendFileSync(path, vertices);
  for (let copy = 0; copy < copies; copy++) {
    const first = copy * vertexCount + (isPly ? 0 : 1);
    appendFileSync(
      path,
      faces.map(([a, b, c]) => `${isPly ? 3 : 'f'} ${first + a} ${first + b} ${first + c}\n`).join(''),
    );
  }
  return copies * faces.length;
}
