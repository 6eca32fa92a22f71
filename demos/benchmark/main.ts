import { ZminError } from 'zmin';
import { DRAGON_URLS } from '../shared/dragon-files.ts';
import { byId, element, showFailure, showStatus, startPage } from '../shared/page.ts';
import { createAssets } from './assets.ts';
import { figuresOf } from './charts.ts';
import type { ZminBuild } from './contenders/zmin.ts';
import { requestBenchmarkDevice } from './device.ts';
import { markdownOf } from './markdown.ts';
import { type Plan, planOf } from './plan.ts';
import { reportOf } from './report.ts';
import { jsonOf } from './results.ts';
import { type Run, runBenchmark } from './run.ts';
import { ownModelScene } from './scenes/own-model.ts';
import type { Table } from './study.ts';

/** `npm run bench -- --baseline` adds a script to the page that defines this. */
declare const zminBaseline: ZminBuild | undefined;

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

function saveLink(label: string, download: string, text: string): HTMLElement {
  const href = `data:text/plain;charset=utf-8,${encodeURIComponent(text)}`;
  return element('a', { href, download, className: 'save' }, label);
}

function showRun(run: Run): void {
  const report = reportOf(run.results);
  const json = jsonOf(run.results);
  byId('results').append(
    element('p', {}, report.summary),
    element(
      'p',
      {},
      saveLink('Save as JSON', 'zmin-benchmark.json', json),
      saveLink('Save as Markdown', 'zmin-benchmark.md', markdownOf(report)),
    ),
    ...figuresOf(run),
    ...[...report.tables, ...report.details].map(tableSection),
    // `npm run bench` reads the result from here.
    element('pre', { id: 'json', hidden: true }, json),
  );
  if (report.problems.length === 0) showStatus('ready');
  else showStatus('failed', `${report.problems.join('. ')}.`);
}

async function planFor(files: File[]): Promise<Plan> {
  const baseline = typeof zminBaseline === 'undefined' ? undefined : zminBaseline;
  const model = files.length > 0 ? await ownModelScene(files) : undefined;
  return planOf(Object.fromEntries(new URLSearchParams(location.search)), { baseline, model });
}

async function run(files: File[]): Promise<void> {
  byId('results').replaceChildren();
  showStatus('busy', 'starting');
  const plan = await planFor(files);
  const device = await requestBenchmarkDevice(navigator.gpu);
  try {
    const onProgress = (text: string): void => showStatus('busy', text);
    showRun(
      await runBenchmark(plan, {
        device,
        browser: navigator.userAgent,
        assets: createAssets(fetchDragon),
        onProgress,
      }),
    );
  } finally {
    device.destroy();
  }
}

const [controls, chooser] = [byId('controls') as HTMLFieldSetElement, byId('model') as HTMLInputElement];

async function start(files: Iterable<File> = []): Promise<void> {
  if (controls.disabled) return;
  controls.disabled = true;
  await run([...files]).catch(showFailure);
  chooser.value = '';
  controls.disabled = false;
}

byId('run').addEventListener('click', () => start());
chooser.addEventListener('change', () => chooser.files?.length && start(chooser.files));
void startPage(() => {
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    if (event.dataTransfer?.files.length) start(event.dataTransfer.files);
  });
});
