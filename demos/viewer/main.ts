import 'zmin/viewer';
import type { ZminViewer } from 'zmin/viewer';
import { passesFor } from '../shared/adapter.ts';
import { DRAGON_URLS, type DragonDetail } from '../shared/dragon-files.ts';
import { byId } from '../shared/page.ts';

const viewer = document.querySelector('zmin-viewer') as ZminViewer;
const detail = new URLSearchParams(location.search).get('detail') ?? '';
const dragon = DRAGON_URLS[Object.hasOwn(DRAGON_URLS, detail) ? (detail as DragonDetail) : 'full'];

viewer.addEventListener('load', ({ detail: { models } }) => {
  const isDragon = models[0]?.name === dragon;
  byId('credit').hidden = !isDragon;
  if (isDragon) Object.assign(viewer.scene.children[0], { name: 'Stanford dragon', color: '#5fb894' });
});
// The element itself says so if there is no adapter.
const adapter = await navigator.gpu?.requestAdapter();
if (adapter) viewer.setAttribute('passes', `${passesFor({ adapterInfo: adapter.info })}`);
viewer.src = dragon;
viewer.focus({ focusVisible: false });
