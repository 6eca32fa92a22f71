// The page of `zmin view`.

import { ZminError } from '../../errors.ts';
import type { Model } from '../../io/model.ts';
import { ZminViewer } from '../../viewer/index.ts';
import { sharedDevice } from '../../viewer/shared-device.ts';
import { openModel } from './open-model.ts';
import { unpack } from './parcel.ts';
import type { PlainModel } from './plain-model.ts';

export interface ViewOrder {
  /** The flags that were given. */
  attributes: Record<string, string>;
  /** Of the models' files. */
  names: string[];
}

/** The least with which ambient occlusion has its full strength. */
const SOFTWARE_PASSES = 17;

async function fetchModel(name: string, index: number): Promise<Model> {
  const parcel = await fetch(`models/${index}`)
    .then((response) => response.arrayBuffer())
    .catch((cause: Error) => {
      throw new ZminError('file', `${name}: it did not arrive; is zmin view still running?`, { cause });
    });
  return openModel(unpack<PlainModel>(parcel));
}

async function show(): Promise<void> {
  const { attributes, names }: ViewOrder = await (await fetch('order')).json();
  document.title = `${names.join(', ')} · zmin`;
  const viewer = new ZminViewer();
  for (const [name, text] of Object.entries({ ...attributes, 'keep-in-url': '' }))
    viewer.setAttribute(name, text);
  // The element itself shows any failure, and says so if there is no adapter.
  const device = await sharedDevice().catch(() => undefined);
  if (device) viewer.load(...names.map(fetchModel)).catch(() => {});
  const { isFallbackAdapter, architecture } = device?.adapterInfo ?? {};
  if ((isFallbackAdapter || architecture === 'swiftshader') && !attributes.passes)
    viewer.setAttribute('passes', `${SOFTWARE_PASSES}`);
  document.body.append(viewer);
  viewer.focus({ focusVisible: false });
}

void show();
