// COCO's JSON, written as the pictures come.

import { dirname, relative, sep } from 'node:path';
import type { Annotation } from '../render/capture/annotations.ts';
import type { Draft } from './drafts.ts';
import type { Shot } from './shots.ts';

export interface Category {
  id: number;
  name: string;
}

/** As a file at `from` refers to it. */
export function linkTo(path: string, from: string): string {
  return relative(dirname(from), path).replaceAll(sep, '/');
}

export class CocoWriter {
  readonly path: string;
  readonly #draft: Draft;
  readonly #images: string[] = [];
  readonly #categories = new Map<number, Category>();
  #count = 0;

  constructor(path: string, draft: Draft) {
    this.path = path;
    this.#draft = draft;
    this.#write('{\n"info": {},\n"annotations": [');
  }

  add(
    { name, viewpoint }: Shot,
    id: number,
    annotations: Annotation[],
    categoryOf: (object: number) => Category,
  ): void {
    this.#images.push(JSON.stringify({ id, file_name: linkTo(name, this.path), ...viewpoint.size }));
    const lines = annotations.map(({ visibleFraction, ...annotation }) => {
      const category = categoryOf(annotation.object);
      this.#categories.set(category.id, category);
      const numbers = { id: ++this.#count, image_id: id, category_id: category.id, iscrowd: 0 };
      return `${this.#count > 1 ? ',' : ''}\n${JSON.stringify({ ...numbers, visible_fraction: visibleFraction, ...annotation })}`;
    });
    this.#write(lines.join(''));
  }

  end(): void {
    const categories = [...this.#categories.values()]
      .sort((a, b) => a.id - b.id)
      .map((each) => JSON.stringify(each));
    this.#write(
      `\n],\n"images": [\n${this.#images.join(',\n')}\n],\n"categories": [\n${categories.join(',\n')}\n]\n}\n`,
    );
    this.#draft.close();
  }

  #write(text: string): void {
    this.#draft.write(Buffer.from(text));
  }
}
