// The page of `zmin view`, as a visitor works it. All the tests of a file share one, and so its shaders.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../../../src/cli/launch-browser.ts';
import { figureIn } from '../../demos/dragon-page.ts';
import { decodePicture } from '../../demos/screenshots.ts';
import { CUBES, startView } from './support.ts';

/** From the front, a unit of the model is 40 pixels, and its origin is at (180, 160). */
export const FLAGS = '--view front --ortho-height 8 --samples 1 --look plain';
export const VIEWPORT = { width: 360, height: 320 };

/** Runs in the page: counts frames, and keeps the devices and what is alive on them. */
function watchGpu() {
  const gpu = { frameCount: 0, devices: [], alive: new Set() };
  globalThis.gpu = gpu;
  const after = (type, name, hook) => {
    const original = type.prototype[name];
    type.prototype[name] = function (...args) {
      const result = original.apply(this, args);
      hook(result, this);
      return result;
    };
  };
  after(GPUCanvasContext, 'getCurrentTexture', () => {
    gpu.frameCount++;
    gpu.onFrame?.();
  });
  after(GPUAdapter, 'requestDevice', (request) => request.then((device) => gpu.devices.push(device)));
  for (const name of ['createBuffer', 'createTexture']) after(GPUDevice, name, (made) => gpu.alive.add(made));
  for (const type of [GPUBuffer, GPUTexture]) after(type, 'destroy', (_, gone) => gpu.alive.delete(gone));
}

/** A warning or an error in the page fails the running test. */
export function useViewerPage() {
  const folder = mkdtempSync(join(tmpdir(), 'zmin-test-'));
  const complaints = [];
  const site = {
    folder,
    async open(url, initScript = watchGpu) {
      const page = await site.browser.newPage({ viewport: VIEWPORT, hasTouch: true });
      page.setDefaultTimeout(60_000);
      page.on('pageerror', (error) => complaints.push(error.message));
      page.on(
        'console',
        (message) => /warning|error/.test(message.type()) && complaints.push(message.text()),
      );
      await page.addInitScript(initScript);
      await page.goto(url);
      await page.waitForSelector('zmin-viewer');
      await page.evaluate(
        () => Object.assign(globalThis, { viewer: document.querySelector('zmin-viewer') }) && 0,
      );
      return page;
    },
  };
  beforeAll(async () => {
    writeFileSync(join(folder, 'cubes.obj'), CUBES);
    [site.view, site.browser] = await Promise.all([
      startView(folder, `cubes.obj ${FLAGS}`),
      launchBrowser({ adapter: 'software' }),
    ]);
  });
  afterEach(() => expect(complaints.splice(0)).toEqual([]));
  afterAll(async () => {
    await Promise.all([site.browser?.close(), site.view?.stop()]);
    rmSync(folder, { recursive: true });
  });
  return site;
}

export function finished(page) {
  // Pointer moves reach the page with its next frame.
  return page.evaluate(() => new Promise(requestAnimationFrame).then(() => viewer.finished()));
}

export function setAttributes(page, attributes) {
  return page.evaluate((all) => {
    for (const [name, text] of Object.entries(all)) {
      if (text === null) viewer.removeAttribute(name);
      else viewer.setAttribute(name, text);
    }
  }, attributes);
}

/** What the screen shows of the picture alone. */
export async function pictureOf(page) {
  await finished(page);
  const style =
    'zmin-viewer::part(toolbar), zmin-viewer::part(panel), zmin-viewer::part(notices) { opacity: 0 } zmin-viewer::part(picture) { outline: none }';
  return decodePicture(await page.screenshot({ style }));
}

/** The box round what is drawn: left, top, and the first pixels beyond it to the right and below. */
export async function boxOf(page) {
  const { left, top, right, bottom } = figureIn(await pictureOf(page));
  return [left, top, right + 1, bottom + 1];
}

/** Resolves to what the `pick` event says, once `act` has caused one. */
export async function picked(page, act) {
  await page.evaluate(() => {
    globalThis.picking = new Promise((resolve) => {
      const tell = ({ detail }) => resolve(detail && { name: detail.object.name, point: detail.point });
      viewer.addEventListener('pick', tell, { once: true });
    });
  });
  await act();
  return page.evaluate('picking');
}
