// The benchmark itself. It needs no DOM, so the page and Node run the same code.

import { ZminError } from 'zmin';
import { adapterOf } from '../shared/adapter.ts';
import { checkIds } from './check-ids.ts';
import type { Picture } from './compare-pictures.ts';
import { ATOMIC_64_FEATURE } from './device.ts';
import { lineUp } from './line-up.ts';
import { namesOf, type Plan } from './plan.ts';
import { FORMAT, type Results } from './results.ts';
import { runScene } from './run-scene.ts';
import type { Setting } from './study.ts';

export { WARM_UP_FRAMES } from './run-scene.ts';

export interface Run {
  results: Results;
  /** By the title of the scene. */
  pictures: Map<string, Picture>;
}

export async function runBenchmark(plan: Plan, setting: Setting): Promise<Run> {
  const { device, browser, onProgress } = setting;
  const contenders = plan.contenders.filter((contender) => contender.runsOn(device));
  if (contenders.length === 0) throw new ZminError('argument', `${namesOf(plan.contenders)} cannot run here`);

  const drawn = plan.scenes.filter((scene) => lineUp(scene, contenders).length > 0);
  if (drawn.length + plan.studies.length === 0) {
    throw new ZminError('argument', `${namesOf(contenders)} cannot draw ${namesOf(plan.scenes)}`);
  }

  const results: Results = {
    format: FORMAT,
    date: new Date().toISOString(),
    browser,
    adapter: adapterOf(device),
    has64BitAtomics: device.features.has(ATOMIC_64_FEATURE),
    size: plan.size,
    idChecks: [],
    scenes: [],
    failures: [],
    findings: [],
  };
  for (const study of plan.studies) {
    onProgress(`${study.name}: measuring`);
    results.findings.push(await study.run(setting));
  }
  const pictures = new Map<string, Picture>();
  for (const scene of drawn) {
    const { result, picture, failures } = await runScene(scene, { ...plan, contenders }, setting);
    results.failures.push(...failures);
    if (!picture) continue;
    results.scenes.push(result);
    pictures.set(result.scene, picture);
  }
  onProgress('checking the ids of the reference pictures');
  results.idChecks = await checkIds(device).catch(({ message }: Error) => {
    results.failures.push(`zmin could not draw the reference pictures: ${message}`);
    return [];
  });
  return { results, pictures };
}
