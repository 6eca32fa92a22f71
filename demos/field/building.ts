import { buildLevels, type Mesh } from 'zmin';
import { byId } from '../shared/page.ts';

/** Builds a mesh's levels behind a progress bar, with a button that cancels and then starts again. */
export async function buildLevelsInSight(mesh: Mesh): Promise<void> {
  const [button, bar] = [byId('build'), byId('progress') as HTMLProgressElement];
  byId('building').hidden = false;
  while (!mesh.hasLevels) {
    const cancelling = new AbortController();
    button.textContent = 'Cancel';
    button.onclick = () => cancelling.abort();
    try {
      await buildLevels(mesh, {
        signal: cancelling.signal,
        onProgress({ fraction }) {
          bar.value = fraction;
        },
      });
    } catch (error) {
      if (!cancelling.signal.aborted) throw error;
      bar.value = 0;
      button.textContent = 'Build';
      await new Promise((clicked) => {
        button.onclick = clicked;
      });
    }
  }
  byId('building').hidden = true;
}
