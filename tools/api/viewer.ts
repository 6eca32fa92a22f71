import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ZminViewer } from '../../src/viewer/viewer-element.ts';

function foundIn(folder: string, pattern: RegExp): string[] {
  const texts = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /\.(ts|css)$/.test(name))
    .map((name) => readFileSync(join(folder, name), 'utf8'));
  return texts.join('\n').match(pattern) ?? [];
}

/** The names that a page uses in its markup, its listeners and its styles. */
export function viewerReport(): string {
  const lists = {
    'Attributes that it reads': ZminViewer.observedAttributes,
    'Attributes that it sets': foundIn('src/viewer', /(?<=this\.setAttribute\(')[\w-]+/g),
    Events: foundIn('src/viewer', /(?<=(?:\.emit|new \w*Event)\(')[\w-]+/g),
    Parts: foundIn('src/viewer', /(?<=\bpart: ')[\w-]+/g),
    'CSS properties': foundIn('src/viewer', /--zmin-[\w-]+/g),
  };
  const sections = Object.entries(lists).map(([title, names]) =>
    [`## ${title}`, '', ...[...new Set(names)].sort().map((name) => `- \`${name}\``), ''].join('\n'),
  );
  const pointer =
    'Attributes take the values of [the flags](command.md). Members and events have their types in [the declarations](library.md).\n';
  return [pointer, ...sections].join('\n');
}
