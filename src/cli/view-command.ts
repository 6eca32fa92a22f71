import { Command, Option } from 'commander';
import { pictureSettings } from '../render/options/picture-settings.ts';
import { type CameraFlags, cameraOf, type LookFlags, lookOf } from '../render/options/text/picture.ts';
import { Malformed } from '../render/options/text/values.ts';
import { attributeOf } from '../viewer/attributes.ts';
import { ADAPTERS, type Adapter } from './browser-flags.ts';
import { hasDisplay, openInUsersBrowser, showInOwnBrowser } from './desktop.ts';
import { checkPaths } from './files.ts';
import { cameraFlags, lookFlags } from './flags.ts';
import { loadModels } from './load-models.ts';
import { type PlainModel, sceneOf } from './page/plain-model.ts';
import { parsedOption } from './parsed-option.ts';
import { MODEL_FORMATS, type ReadingFlags, readingFlags } from './reading-flags.ts';
import { report, showProgress } from './report.ts';
import { viewServer } from './view-server.ts';

interface ViewFlags extends CameraFlags, LookFlags, ReadingFlags {
  port?: number;
  open: boolean;
  adapter?: Adapter;
}

const EXAMPLES = `
Examples:
  zmin view dragon.ply
  zmin view base.stl lid.stl --up 0,0,1 --view iso --feature-edges
  zmin view scan.glb --port 8080 --no-open`;

/** What the help says in place of the defaults of `zmin render`. A person looks at this picture, and no test. */
const OWN_DEFAULTS: Record<string, string> = {
  size: 'the window',
  samples: '4',
  lodError: 'exact, where that takes a moment',
};

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new Malformed('Expected a port from 0 to 65535.');
}

/** Throws what the page would otherwise be the first to find. */
function checkPicture(models: PlainModel[], flags: ViewFlags): void {
  const scene = sceneOf(models);
  pictureSettings(scene, { camera: cameraOf(flags, scene.bounds), ...lookOf(flags) }, 1, 1);
}

async function view(paths: string[], flags: ViewFlags, attributes: Record<string, string>): Promise<void> {
  checkPicture([], flags);
  checkPaths(paths, []);
  const { models, warnings } = await loadModels({ paths, flags, levelsOfDetail: false }, showProgress);
  showProgress('');
  checkPicture(models, flags);

  const server = viewServer(models, { samples: OWN_DEFAULTS.samples, ...attributes });
  const url = await server.listen(flags.port);
  for (const warning of warnings) report(`warning: ${warning}`);
  console.log(url);
  report('the viewer is at this address until you press Ctrl-C');

  if (flags.open && hasDisplay()) {
    if (flags.adapter) return showInOwnBrowser(url, flags.adapter);
    openInUsersBrowser(url);
  }
  await server.closed();
}

export function viewCommand(): Command {
  /** The flags that were given, as they were written. */
  const attributes: Record<string, string> = {};
  const command = new Command('view')
    .description('look at models in the browser')
    .argument('<model...>', MODEL_FORMATS)
    .addOption(
      parsedOption('--port <number>', 'where to listen on 127.0.0.1 (default: any free one)', parsePort),
    )
    .option('--no-open', 'only print the address')
    .addOption(
      new Option('--adapter <kind>', 'open a Chrome window of its own, with WebGPU switched on').choices(
        ADAPTERS,
      ),
    )
    .addHelpText('after', EXAMPLES)
    .action((paths: string[], flags: ViewFlags) => view(paths, flags, attributes));

  for (const option of [...cameraFlags(), ...lookFlags(), ...readingFlags()]) {
    const name = option.attributeName();
    if (name in OWN_DEFAULTS) option.default(option.defaultValue, OWN_DEFAULTS[name]);
    command.addOption(option).on(`option:${option.name()}`, (text = '') => {
      const attribute = attributeOf(name);
      const addsUp = (name === 'clip' || name === 'cutaway') && attribute in attributes;
      attributes[attribute] = addsUp ? `${attributes[attribute]};${text}` : text;
    });
  }
  return command;
}
