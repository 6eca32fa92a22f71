import { clipSegment, frustumPlanes } from 'zmin/clipping';
import { type Camera, project, type Vector3, viewVolumeCorners } from 'zmin/viewing';
import { svg } from './svg.ts';

export type Line = readonly [from: Vector3, to: Vector3];

/** Lines run on past the far plane, to their vanishing points. */
const PLANES_BUT_FAR = 5;

export function linesThrough(points: readonly Vector3[]): Line[] {
  return points.slice(1).map((point, i) => [points[i], point]);
}

/** The twelve edges of a camera's view volume. */
export function volumeEdges(camera: Camera): Line[] {
  const corners = viewVolumeCorners(camera);
  return corners.flatMap((corner, i) =>
    [1, 2, 4].filter((bit) => !(i & bit)).map((bit): Line => [corner, corners[i | bit]]),
  );
}

/** Lines and dots of the world, drawn over a pane. Each has a class, for the style sheet to colour. */
export class Overlay {
  /** Its units are CSS pixels. */
  readonly root = svg('svg');
  readonly #graphics = svg('g');
  readonly #pane: HTMLElement;

  constructor(pane: HTMLElement) {
    this.#pane = pane;
    this.root.append(this.#graphics);
    pane.append(this.root);
  }

  get size(): { width: number; height: number } {
    const { width, height } = this.#pane.getBoundingClientRect();
    return { width, height };
  }

  /** Replaces what was drawn. */
  draw(
    camera: Camera,
    lines: Record<string, readonly Line[]>,
    dots: Record<string, Vector3 | undefined> = {},
  ): void {
    const [planes, size] = [frustumPlanes(camera).slice(0, PLANES_BUT_FAR), this.size];
    const stroke = ([from, to]: Line): string => {
      const ends = clipSegment(from, to, planes)?.map((end) => project(end, camera, size)?.slice(0, 2));
      return ends ? `M${ends[0]}L${ends[1]}` : '';
    };
    this.#graphics.replaceChildren(
      ...Object.entries(lines).map(([name, group]) =>
        svg('path', { class: name, d: group.map(stroke).join('') }),
      ),
      ...Object.entries(dots).flatMap(([name, point]) => {
        const place = point && project(point, camera, size);
        return place ? svg('circle', { class: name, cx: place[0], cy: place[1], r: 4 }) : [];
      }),
    );
  }
}
