import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { beforeAll, beforeEach, describe, expect, test } from 'vitest';
import { finishedGltf } from '../../bake/sample.ts';
import { folderWith } from '../../cli/support.ts';
import { countDifferences, decodePicture } from '../../demos/screenshots.ts';
import { AWKWARD_NAME, CUBES } from './support.ts';
import { boxOf, finished, picked, pictureOf, setAttributes, useViewerPage, VIEWPORT } from './viewer-page.ts';

/** Both cubes, from the front. */
const HOME_BOX = [60, 120, 300, 200];

const site = useViewerPage();
let page: Page;

const tool = (name) => page.getByRole('toolbar').getByRole('button', { name, exact: true });
const hashOf = async () =>
  Object.fromEntries(new URLSearchParams(await page.evaluate('location.hash.slice(1)')));
const near = (values) => values.map((value) => expect.closeTo(value, 1));

async function press(...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function drag([fromX, fromY], [toX, toY], button = 'left') {
  await page.mouse.move(fromX, fromY);
  await page.mouse.down({ button });
  await page.mouse.move(toX, toY, { steps: 2 });
  await page.mouse.up({ button });
}

function drop(files) {
  return page.locator('canvas').evaluate((canvas, contents) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(contents)) dataTransfer.items.add(new File([text], name));
    canvas.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
  }, files);
}

beforeAll(async () => {
  page = await site.open(site.view.url);
});

beforeEach(async () => {
  await page.locator('canvas').focus();
  await press('Escape', 'Escape', 'r');
});

describe('the picture', () => {
  test('is where the flags put it, and is drawn only when something changes', async () => {
    expect(await boxOf(page)).toEqual(HOME_BOX);
    expect(await page.title()).toBe('cubes.obj · zmin');
    const before = await page.evaluate('gpu.frameCount');
    await page.mouse.move(100, 100, { steps: 3 });
    await tool('View').click();
    await finished(page);
    expect(await page.evaluate('gpu.frameCount')).toBe(before);

    const states = await page.evaluate(async () => {
      for (let i = 0; i < 50; i++) viewer.redraw();
      return [viewer.getAttribute('state'), await viewer.finished().then(() => viewer.getAttribute('state'))];
    });
    expect(states).toEqual(['drawing', 'final']);
    expect(await page.evaluate('gpu.frameCount')).toBe(before + 1);
  });

  test('follows the size of the element, and the pixel ratio', async () => {
    const sizeOfCanvas = () => page.locator('canvas').evaluate(({ width, height }) => [width, height]);
    await page.evaluate(() => viewer.setAttribute('size', '120x80') || viewer.finished());
    expect(await sizeOfCanvas()).toEqual([120, 80]);

    const devtools = await page.context().newCDPSession(page);
    const emulate = (deviceScaleFactor) =>
      devtools.send('Emulation.setDeviceMetricsOverride', { ...VIEWPORT, deviceScaleFactor, mobile: false });
    await emulate(2);
    // An emulated pixel ratio reaches media queries only when something else makes them run again.
    await page.emulateMedia({ colorScheme: 'dark' });
    await expect.poll(sizeOfCanvas).toEqual([240, 160]);
    await emulate(1);
    await setAttributes(page, { size: null });
    expect(await boxOf(page)).toEqual(HOME_BOX);
  });
});

describe('the controls', () => {
  test('a left drag orbits, a right one pans, and the wheel zooms to the cursor', async () => {
    // A third of the shorter side is a quarter turn, after which one cube hides the other.
    await drag([100, 60], [100 + 320 / 3, 60]);
    expect(await boxOf(page)).toEqual([140, 120, 220, 200]);
    await drag([100, 60], [130, 40], 'right');
    expect(await boxOf(page)).toEqual([170, 100, 250, 180]);
    await page.dispatchEvent('canvas', 'wheel', { clientX: 170, clientY: 100, deltaY: Math.LN2 / 0.0015 });
    expect(await boxOf(page)).toEqual([170, 100, 210, 140]);
  });

  test('two fingers pinch and one orbits', async () => {
    const devtools = await page.context().newCDPSession(page);
    const touch = (type, xs) =>
      devtools.send('Input.dispatchTouchEvent', {
        type,
        touchPoints: xs.map((x, id) => ({ x, y: 160, id })),
      });
    const swipe = async (from, to) => {
      await touch('touchStart', from);
      await touch('touchMove', to);
      await touch('touchEnd', []);
      return boxOf(page);
    };
    expect(await swipe([80, 280], [130, 230])).toEqual([120, 140, 240, 180]);
    expect(await swipe([100], [100 + 320 / 3])).toEqual([160, 140, 200, 180]);
  });

  test('a click picks, and a double click sets the pivot', async () => {
    expect(await picked(page, () => page.mouse.click(180, 40))).toBeNull();
    expect(await picked(page, () => page.mouse.click(100, 140))).toEqual({
      name: 'left',
      point: near([-2, 0.5, 1]),
    });
    await page.mouse.dblclick(260, 160);
    await expect.poll(async () => (await hashOf()).target?.split(',').map(Number)).toEqual(near([2, 0, 1]));
  });

  test('the view goes into the URL, and comes out of it', async () => {
    await press('Shift+ArrowRight', 'Shift+ArrowRight', 'Shift+ArrowRight', '-', 'c');
    await expect.poll(hashOf).toMatchObject({ 'ortho-height': '10', section: '0,0,-1,0' });
    await page.evaluate(() => location.assign('#eye=2,0,9&target=2,0,0&ortho-height=16'));
    await expect.poll(() => boxOf(page)).toEqual([80, 140, 200, 180]);
  });
});

describe('the panels', () => {
  test('fit a phone, and each opens and closes by keyboard alone', async () => {
    await press('Tab', 'Home');
    for (const name of ['File', 'Parts', 'View', 'Style', 'Section', 'Measure', 'Help']) {
      await press(...(name === 'Help' ? ['End'] : []), 'Enter');
      for (const part of [page.getByRole('dialog', { name }), page.getByRole('toolbar')]) {
        const { x, y, width, height } = await part.boundingBox();
        expect(
          Math.min(x, y, VIEWPORT.width - x - width, VIEWPORT.height - y - height),
          name,
        ).toBeGreaterThan(0);
      }
      // Measuring leaves the focus in the picture.
      await press('Escape', name === 'Measure' ? 'Tab' : 'ArrowRight');
      expect(await page.getByRole('dialog').count()).toBe(0);
    }
  });

  test('the tree has names as text, and selects and hides', async () => {
    await press('t');
    expect(await page.getByRole('treeitem').allTextContents()).toEqual(['cubes.obj', 'left', AWKWARD_NAME]);
    await press('End', 'Enter', 'Space');
    expect(await page.getByRole('treeitem', { selected: true, checked: false }).textContent()).toBe(
      AWKWARD_NAME,
    );
    expect(await page.evaluate('viewer.scene.objects.map((object) => object.highlighted)')).toEqual([
      false,
      true,
    ]);
    expect(await page.locator('img').count()).toBe(0);
    expect(await boxOf(page)).toEqual([60, 120, 140, 200]);
    await page.getByRole('button', { name: 'Show all' }).click();
    await press('Escape', 'Escape');
    expect(await boxOf(page)).toEqual(HOME_BOX);
  });

  test('the section plane slides and flips', async () => {
    await tool('Section').click();
    await page.getByRole('radio', { name: 'X' }).check();
    await page.getByRole('slider').fill('0.25');
    expect(await boxOf(page)).toEqual([60, 120, 120, 200]);
    await page.getByRole('switch', { name: 'Flip' }).check();
    expect(await boxOf(page)).toEqual([120, 120, 300, 200]);
    await page.getByRole('radio', { name: 'Off' }).check();
  });

  test('two picked points give their distance', async () => {
    await press('m');
    await finished(page);
    await picked(page, () => page.mouse.click(100, 130));
    await picked(page, () => page.mouse.click(260, 130));
    expect(await page.getByRole('dialog').getByRole('status').innerText()).toMatch(
      /^4\s+Δx 4\s+Δy 0\s+Δz 0$/,
    );
    expect(await page.locator('.ruler text').textContent()).toBe('4');
  });

  test('the picture is saved as a PNG, and drawn as an SVG by code that is fetched only then', async () => {
    const saved = async (name) => {
      const [download] = await Promise.all([
        page.waitForEvent('download'),
        page.getByRole('button', { name }).click(),
      ]);
      return [download.suggestedFilename(), readFileSync(await download.path())];
    };
    const hasDrawingCode = () =>
      page.evaluate(() => performance.getEntries().some(({ name }) => /draw-svg/.test(name)));
    await tool('File').click();
    const [pngName, png] = await saved('PNG');
    expect(pngName).toBe('cubes.png');
    expect(countDifferences(decodePicture(png), await pictureOf(page))).toBe(0);
    expect(await hasDrawingCode()).toBe(false);

    const [svgName, svg] = await saved('SVG drawing');
    const box = await page.evaluate((text) => {
      const drawing = new DOMParser().parseFromString(text, 'image/svg+xml').documentElement;
      const { x, y, width, height } = document.body.appendChild(drawing).querySelector('.visible').getBBox();
      drawing.remove();
      return [x, y, x + width, y + height];
    }, String(svg));
    expect([svgName, box, await hasDrawingCode()]).toEqual(['cubes.svg', near(HOME_BOX), true]);
  });

  test('a bare viewer shows the picture alone', async () => {
    const picture = await pictureOf(page);
    await setAttributes(page, { bare: '' });
    await press('?');
    await page.locator('canvas').blur();
    expect(countDifferences(decodePicture(await page.screenshot()), picture)).toBe(0);
    await setAttributes(page, { bare: null });
  });
});

describe('loading', () => {
  test('a bad file or attribute is named as text, rejects finished(), and loses nothing', async () => {
    await drop({ '<b>bad.obj': 'v 0 0 0\nf 1 2 3\n' });
    await expect(finished(page)).rejects.toThrow('<b>bad.obj');
    expect(await page.getByRole('alert').innerText()).toContain('<b>bad.obj');
    expect(await page.getAttribute('zmin-viewer', 'state')).toBe('error');
    await page.getByRole('alert').getByRole('button').click();

    await setAttributes(page, { eye: 'here' });
    await expect(finished(page)).rejects.toThrow('eye="here" is invalid');
    await setAttributes(page, { eye: null });
    expect(await boxOf(page)).toEqual(HOME_BOX);
  });

  test('dropped files take the place of the model', async () => {
    await drop({ 'square.obj': 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\n', 'notes.txt': 'no model' });
    expect(await boxOf(page)).toEqual([160, 140, 200, 180]);
  });

  test('a dropped folder is read with the files that its model names', async () => {
    const folder = folderWith({
      'cubes.obj': `mtllib red.mtl\nusemtl red\n${CUBES}`,
      'red.mtl': 'newmtl red\nKd 1 0 0\n',
    });
    const devtools = await page.context().newCDPSession(page);
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop']) {
      await devtools.send('Input.dispatchDragEvent', { type, x: 100, y: 100, data });
    }
    await expect.poll(() => page.evaluate('viewer.scene.objects.length')).toBe(2);
    const [red, green] = (await pictureOf(page)).data.subarray(4 * (160 * VIEWPORT.width + 100));
    expect(red).toBeGreaterThan(2 * green);
  });

  test('a large model shows before its levels are built, moves on them, and rests exact', async () => {
    const [isShownEarly, before, moving, after] = await page.evaluate(async () => {
      // A wavy square of 104,000 triangles.
      const side = 229;
      const lines = [];
      for (let i = 0; i < side * side; i++) {
        const [x, y] = [i % side, Math.floor(i / side)];
        lines.push(`v ${x / 100} ${y / 100} ${(Math.sin(x / 9) * Math.sin(y / 9)) / 20}`);
        if (x > 0 && y > 0) lines.push(`f ${i - side} ${i - side + 1} ${i + 1} ${i}`);
      }
      const levels = new Promise((resolve) => {
        viewer.addEventListener(
          'progress',
          ({ detail }) => detail.stage === 'levels' && detail.fraction === 1 && setTimeout(resolve),
        );
      });
      await viewer.load(new Blob([lines.join('\n')]));
      const isShownEarly = !viewer.scene.objects[0].mesh.hasLevels;
      await levels;
      await viewer.finished();

      // A frame can be read from the canvas until the task that drew it ends.
      const canvas = viewer.shadowRoot.querySelector('canvas');
      const frames = [];
      gpu.onFrame = () => queueMicrotask(() => frames.push(canvas.toDataURL()));
      viewer.redraw();
      await viewer.finished();
      const before = frames.splice(0).at(-1);
      // A motion by nothing, in the very frame that is to be drawn, however slow the machine is.
      const nudge = () => {
        canvas.dispatchEvent(new WheelEvent('wheel', { clientX: 180, clientY: 160 }));
        if (frames.length === 0) requestAnimationFrame(nudge);
      };
      requestAnimationFrame(nudge);
      await new Promise(requestAnimationFrame);
      await viewer.finished();
      gpu.onFrame = undefined;
      return [isShownEarly, before, frames[0], frames.at(-1)];
    });
    const [exact, draft, last] = [before, moving, after].map((url) =>
      decodePicture(Buffer.from(url.split(',')[1], 'base64')),
    );
    expect(isShownEarly).toBe(true);
    expect(countDifferences(draft, exact)).toBeGreaterThan(20);
    expect(countDifferences(last, exact)).toBe(0);
  });

  test('src loads, with events in order, and the last one that is set counts', async () => {
    const heard = await page.evaluate(async (cubes) => {
      const events = [];
      for (const type of ['progress', 'load', 'error']) {
        viewer.addEventListener(type, () => events.push(`${type} while ${viewer.getAttribute('state')}`));
      }
      viewer.src = 'data:,nonsense';
      await viewer.finished().catch(() => {});
      viewer.src = 'data:,more';
      viewer.src = URL.createObjectURL(new Blob([cubes]));
      await viewer.finished();
      return [...new Set(events)];
    }, CUBES);
    expect(heard).toEqual(['progress while loading', 'error while error', 'load while drawing']);
    expect(await boxOf(page)).toEqual(HOME_BOX);
  });
});

describe('the GPU', () => {
  test('a hundred rounds of load, resize and removal leave no buffer or texture', async () => {
    await finished(page);
    const counts = await page.evaluate(async (cubes) => {
      const before = gpu.alive.size;
      let most = 0;
      const round = async (number) => {
        const other = document.createElement('zmin-viewer');
        other.setAttribute('size', '16x16');
        other.setAttribute('bare', '');
        other.style.position = 'fixed';
        document.body.append(other);
        await other.load(new Blob([cubes]));
        await other.finished();
        other.setAttribute('size', `${17 + number}x12`);
        // Every other one is removed with a frame on its way.
        await (number % 2
          ? other.finished()
          : new Promise(requestAnimationFrame).then(() => new Promise(setTimeout)));
        most = Math.max(most, gpu.alive.size);
        other.remove();
      };
      for (let first = 0; first < 100; first += 10) {
        await Promise.all(Array.from({ length: 10 }, (_, i) => round(first + i)));
      }
      await gpu.devices[0].queue.onSubmittedWorkDone();
      await new Promise(requestAnimationFrame);
      return { grew: most > before, left: gpu.alive.size - before, devices: gpu.devices.length };
    }, CUBES);
    expect(counts).toEqual({ grew: true, left: 0, devices: 1 });
  });

  test('after a lost device the scene is back, as it was left', async () => {
    await press('3', '+');
    const before = await pictureOf(page);
    await page.evaluate(() => {
      viewer.redraw();
      gpu.devices[0].destroy();
      return gpu.devices[0].lost.then(() => {});
    });
    expect(countDifferences(await pictureOf(page), before)).toBe(0);
    expect(await page.evaluate('gpu.devices.length')).toBe(2);
  });
});

describe('a glTF', () => {
  let own: Page;
  const leftEnd = () => own.evaluate('viewer.scene.bounds.min[0]');

  beforeAll(async () => {
    own = await site.open(site.view.url);
    await finished(own);
    expect(await own.getByRole('button', { name: 'Animation' }).count()).toBe(0);
    await own.evaluate(
      (text) => viewer.setAttribute('src', URL.createObjectURL(new Blob([text]))),
      finishedGltf(),
    );
    await finished(own);
  });

  test('is at rest until it is played, and stays where it is paused', async () => {
    expect(await own.evaluate('[viewer.paused, viewer.duration]')).toEqual([true, 2]);
    await own.getByRole('button', { name: 'Animation' }).click();
    await own.getByRole('slider', { name: 'Time' }).fill('0.25');
    expect(await leftEnd()).toBe(1);
    await own.getByRole('switch', { name: 'Play' }).click();
    await expect.poll(leftEnd).not.toBe(1);
    await own.evaluate('viewer.pause()');
    await finished(own);
    expect(await leftEnd()).toBeCloseTo(2 * (await own.evaluate('viewer.currentTime')));
  });

  test('is read again for another variant or time', async () => {
    await setAttributes(own, { look: 'plain', variant: 'glass', time: '1.5' });
    await finished(own);
    expect(await own.evaluate('[viewer.currentTime, !!viewer.scene.objects[0].mesh.twin]')).toEqual([
      1.5,
      true,
    ]);
    expect(await leftEnd()).toBe(3);
  });
});
