import { ZminError } from 'zmin';
import { DRAGON_URLS } from '../shared/dragon-files.ts';
import { byId, element, showFailure, showStatus } from '../shared/page.ts';
import { createAssets } from './assets.ts';
import { requestBenchmarkDevice } from './device.ts';
import { markdownOf } from './markdown.ts';
import { planOf } from './plan.ts';
import { reportOf } from './report.ts';
import { type Results, runBenchmark, type SceneResult } from './run.ts';
import type { Table } from './study.ts';

async function fetchDragon(): Promise<Uint8Array> {
  const response = await fetch(DRAGON_URLS.full);
  if (!response.ok) throw new ZminError('file', `the dragon could not be fetched: HTTP ${response.status}`);
  return new Uint8Array(await response.arrayBuffer());
}

function tableSection({ title, note, head, rows }: Table): HTMLElement {
  const row = (tag: 'th' | 'td', cells: string[]): HTMLElement =>
    element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  const table = element('table', {}, row('th', head), ...rows.map((cells) => row('td', cells)));
  return element('section', {}, element('h2', {}, title), element('p', {}, note), element('div', {}, table));
}

function figureOf({ scene, picture: { width, pixels } }: SceneResult): HTMLElement {
  const image = new ImageData(pixels.slice(), width);
  const canvas = element('canvas', { width, height: image.height });
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return element('figure', {}, canvas, element('figcaption', {}, scene.name));
}

function showResults(results: Results): void {
  const report = reportOf(results);
  byId('results').append(
    element('p', {}, report.summary),
    element('div', { className: 'figures' }, ...results.scenes.map(figureOf)),
    ...report.tables.map(tableSection),
    element(
      'details',
      {},
      element('summary', {}, 'As Markdown'),
      element('pre', { id: 'markdown' }, markdownOf(report)),
    ),
  );
  if (report.picturesAgree) showStatus('ready');
  else showStatus('failed', 'The contenders drew different pictures.');
}

async function run(): Promise<void> {
  byId('results').replaceChildren();
  showStatus('busy', 'starting');
  const plan = planOf(Object.fromEntries(new URLSearchParams(location.search)));
  const device = await requestBenchmarkDevice(navigator.gpu);
  try {
    const onProgress = (text: string): void => showStatus('busy', text);
    showResults(await runBenchmark(plan, { device, assets: createAssets(fetchDragon), onProgress }));
  } finally {
    device.destroy();
  }
}

const button = byId('run');
button.addEventListener('click', async () => {
  button.toggleAttribute('disabled', true);
  await run().catch(showFailure);
  button.toggleAttribute('disabled', false);
});
