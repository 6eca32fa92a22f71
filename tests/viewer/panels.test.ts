import { expect, test } from 'vitest';
import { Scene } from 'zmin';
import { planeOf, sectionOf } from '../../src/viewer/section.ts';
import { PAGE_ROWS, PartRows } from '../../src/viewer/ui/part-rows.ts';
import { fileNameOf, measurementOf, stemOf } from '../../src/viewer/wording.ts';

test('a long branch is listed by pages, and a revealed part is listed wherever it is', () => {
  const scene = new Scene();
  const root = scene.addGroup({ name: 'root' });
  const groups = Array.from({ length: 1000 }, (_, i) => root.addGroup({ name: `group ${i}` }));
  const leaf = groups[777].addGroup({ name: 'leaf' });
  groups[777].visible = false;
  const parts = new PartRows(scene);
  const ending = () =>
    parts
      .list()
      .slice(-3)
      .map(
        ({ node, unlistedCount, isHidden }) => unlistedCount || `${node.name}${isHidden ? ' (hidden)' : ''}`,
      );

  expect(parts.list()).toHaveLength(1 + PAGE_ROWS + 1);
  expect(ending()).toEqual(['group 98', 'group 99', 900]);
  parts.listMore(root);
  expect(ending()).toEqual(['group 198', 'group 199', 800]);
  parts.reveal(leaf);
  expect(ending()).toEqual(['group 777 (hidden)', 'leaf (hidden)', 799]);
  parts.setOpen(root, false);
  expect(ending()).toEqual(['root']);
});

test('a section and its plane tell the same', () => {
  const bounds = { min: [0, 10, 0], max: [1, 30, 1] };
  const section = { axis: 1, share: 0.25, isFlipped: false };
  expect(planeOf(section, bounds)).toEqual([0, -1, 0, 15]);
  expect(sectionOf([0, -2, 0, 30], bounds)).toEqual(section);
  expect(sectionOf([0, 1, 0, -99], bounds)).toEqual({ axis: 1, share: 1, isFlipped: true });
});

test('a distance has five digits, and its parts no noise', () => {
  expect(measurementOf([[1, 0, 0]])).toBeUndefined();
  expect(
    measurementOf([
      [1, 0, 1e-9],
      [0, 1, 0],
    ]),
  ).toEqual({ distance: '1.4142', alongAxes: 'Δx 1    Δy 1    Δz 0' });
});

test.each([
  ['https://example.com/a/my%20part.ply.gz?from=a/b', 'my part.ply.gz', 'my part'],
  ['scans\\part #2 100%.stl', 'part #2 100%.stl', 'part #2 100%'],
  ['2 models', '2 models', '2 models'],
])('%s is shown by its name', (name, shown, stem) => {
  expect([fileNameOf(name), stemOf(name)]).toEqual([shown, stem]);
});
