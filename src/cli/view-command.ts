import { Command } from 'commander';
import { SHEET_FLAGS } from '../drawing/sheet-flags.ts';
import { readEnvironment } from '../io/loading/load-environment.ts';
import { choice, Malformed, SWITCH, unchecked } from '../option-table.ts';
import {
  CAMERA_FLAGS,
  cameraOf,
  LOOK_FLAGS,
  limitsOf,
  lookOf,
  READING_FLAGS,
} from '../render/options/flags.ts';
import { pictureSettings } from '../render/options/picture-settings.ts';
import { ADAPTERS } from './browser-flags.ts';
import { hasDisplay, openInUsersBrowser, showInOwnBrowser } from './desktop.ts';
import { checkPaths, locationOf } from './files.ts';
import { type Flags, MODEL_FORMATS, withFlags } from './flags.ts';
import { attributesOf, recordFlags } from './given-flags.ts';
import { loadModels } from './load-models.ts';
import { type PlainModel, sceneOf } from './page/plain-model.ts';
import { report, showProgress } from './report.ts';
import { viewServer } from './view-server.ts';

const EXAMPLES = `
Examples:
  zmin view dragon.ply
  zmin view base.stl lid.stl --up 0,0,1 --view iso --feature-edges
  zmin view scan.glb --port 8080 --no-open`;

/** What the help says in place of the defaults of `zmin render`. A person looks at this picture, and no test. */
const OWN_DEFAULTS: Record<string, string> = {
  size: 'the window',
  look: 'studio',
  passes: '64, or 17 in software',
  samples: '4 in the plain look',
  lodError: 'exact, where that takes a moment; 1 for a baked model',
};

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new Malformed('Expected a port from 0 to 65535.');
}

const VIEW_FLAGS = {
  Options: {
    port: unchecked(parsePort).flag(
      '--port <number>',
      'where to listen on 127.0.0.1 (default: any free one)',
    ),
    open: SWITCH.flag('--no-open', 'only print the address'),
    adapter: choice(ADAPTERS).flag(
      '--adapter <kind>',
      'open a Chrome window of its own, with WebGPU switched on',
    ),
  },
  Camera: CAMERA_FLAGS,
  Look: LOOK_FLAGS,
  'Measuring, and saving a sheet': SHEET_FLAGS,
  Reading: READING_FLAGS,
};

type ViewFlags = Flags<typeof VIEW_FLAGS>;

/** Throws what the page would otherwise be the first to find. */
function checkPicture(models: PlainModel[], flags: ViewFlags): void {
  const scene = sceneOf(models);
  pictureSettings(scene, { camera: cameraOf(flags, scene.bounds), ...lookOf(flags) }, 1, 1);
}

async function view(paths: string[], flags: ViewFlags, attributes: Record<string, string>): Promise<void> {
  checkPicture([], flags);
  checkPaths(paths, []);
  const environment =
    flags.environment === undefined
      ? undefined
      : await readEnvironment(locationOf(flags.environment), { name: flags.environment });
  const { models, warnings } = await loadModels({ paths, flags, wants: 'meshes' }, showProgress);
  showProgress('');
  checkPicture(models, flags);

  // The passes of the studio look smooth its edges.
  const look = flags.look ?? (flags.style.startsWith('shaded') ? 'studio' : 'plain');
  const samples = look === 'studio' ? '1' : '4';
  const server = await viewServer(
    models,
    { look, samples, ...attributes },
    limitsOf(flags),
    environment?.bytes,
  );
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
  const command: Command = withFlags(new Command('view'), VIEW_FLAGS)
    .description('look at models in the browser')
    .argument('<model...>', MODEL_FORMATS)
    .addHelpText('after', EXAMPLES)
    .action((paths: string[], flags: ViewFlags) => view(paths, flags, attributesOf(given)));
  const given = recordFlags(command);

  for (const option of command.options) {
    const name = option.attributeName();
    if (name in OWN_DEFAULTS && option.defaultValue !== undefined)
      option.defaultValueDescription = OWN_DEFAULTS[name];
    else if (name in OWN_DEFAULTS)
      option.description = option.description.replace(/\(default: .*/, `(default: ${OWN_DEFAULTS[name]})`);
  }
  return command;
}
