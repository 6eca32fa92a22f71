// `zmin/viewer`: importing this defines <zmin-viewer>, wherever there is a DOM.

import { ZminViewer } from './viewer-element.ts';

export type { CameraOrbit, Triple } from './camera-orbit.ts';
export type { ViewerEventMap, ViewerInput, ViewerProgress, ViewerState } from './events.ts';
export { ZminViewer };

declare global {
  interface HTMLElementTagNameMap {
    'zmin-viewer': ZminViewer;
  }
}

if (globalThis.customElements && !customElements.get('zmin-viewer')) {
  customElements.define('zmin-viewer', ZminViewer);
}
