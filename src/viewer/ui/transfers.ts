// Files coming into the page and leaving it.

import type { ModelInput } from '../../io/loading/open-model.ts';
import { html } from './dom.ts';

/** Long enough for a browser that asks where to save. */
const DOWNLOAD_MILLISECONDS = 60_000;

/** `zone` has the class `dropping` while files are held over it. */
export function acceptDrops(
  zone: HTMLElement,
  isOpen: () => boolean,
  open: (input: ModelInput) => void,
): void {
  for (const type of ['dragenter', 'dragover', 'dragleave', 'drop'] as const) {
    zone.addEventListener(type, (event) => {
      const { dataTransfer } = event;
      if (!isOpen() || !dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      dataTransfer.dropEffect = 'copy';
      zone.classList.toggle('dropping', type === 'dragenter' || type === 'dragover');
      if (type === 'drop') open(dataTransfer);
    });
  }
}

/** Any file may be chosen, since a model comes with its materials, buffers and textures. */
export function chooseFiles(kind: 'files' | 'folder', open: (input: ModelInput) => void): void {
  const input = html('input', { type: 'file', multiple: '' });
  input.webkitdirectory = kind === 'folder';
  input.addEventListener('change', () => input.files?.length && open([...input.files]));
  input.click();
}

export function download(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  html('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}
