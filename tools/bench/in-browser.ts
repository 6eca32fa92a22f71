import type { Page } from 'playwright-core';
import type { Choices } from '../../demos/benchmark/plan.ts';
import type { Results } from '../../demos/benchmark/results.ts';
import { launchBrowser } from '../../src/cli/launch-browser.ts';
import { ZminError } from '../../src/errors.ts';
import { serveDemos } from '../serve-demos.ts';
import { bundleBaseline } from './baseline.ts';
import { userPath } from './user-files.ts';

export interface BrowserChoices {
  adapter?: 'auto' | 'hardware' | 'software';
  /** The folder of another build. */
  baseline?: string;
  /** The paths of a model's files. */
  model?: string[];
}

/** Resolves with the status line's next content. An observer, since polling would compete with the frames. */
function nextStatus(page: Page, known: string): Promise<{ state?: string; text: string }> {
  return page.locator('#status').evaluate(async (status, known) => {
    if (status.dataset.state === 'busy' && status.textContent === known) {
      await new Promise((changed) => new MutationObserver(changed).observe(status, { childList: true }));
    }
    return { state: status.dataset.state, text: status.textContent };
  }, known);
}

async function resultsOf(page: Page, onProgress: (text: string) => void): Promise<Results> {
  let status = await nextStatus(page, '');
  while (status.state === 'busy') {
    onProgress(status.text);
    status = await nextStatus(page, status.text);
  }
  const [json] = await page.locator('#json').allTextContents();
  if (json === undefined) throw new ZminError('device', status.text);
  return JSON.parse(json);
}

/** Runs the benchmark page as a visitor would. */
export async function benchInBrowser(
  choices: Choices,
  { adapter = 'auto', baseline, model }: BrowserChoices,
  onProgress: (text: string) => void,
): Promise<Results> {
  const baselineScript = baseline === undefined ? undefined : await bundleBaseline(baseline);
  const site = await serveDemos();
  try {
    const browser = await launchBrowser({ adapter, headless: true });
    try {
      const page = await browser.newPage();
      page.setDefaultTimeout(0);
      page.on('console', (message) => {
        if (['warning', 'error'].includes(message.type())) onProgress(message.text());
      });
      await page.goto(`${site.url}benchmark/?${new URLSearchParams(Object.entries(choices))}`);
      if (baselineScript) await page.addScriptTag({ content: baselineScript });
      if (model) await page.locator('#model').setInputFiles(model.map(userPath));
      else await page.getByRole('button', { name: 'Run' }).click();
      return await resultsOf(page, onProgress);
    } finally {
      await browser.close();
    }
  } finally {
    await site.close();
  }
}
