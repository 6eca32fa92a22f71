import {
  closeSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { Command } from 'commander';
import { hasSignature } from '../io/baked/format.ts';
import { readEnvironment } from '../io/loading/load-environment.ts';
import { between, unchecked } from '../option-table.ts';
import { CAMERA_FLAGS, cameraOf, LOOK_FLAGS, lookOf, READING_FLAGS } from '../render/options/flags.ts';
import { pictureSettings } from '../render/options/picture-settings.ts';
import { Scene } from '../scene/scene.ts';
import { BAKE_FLAGS, bakeCommand } from './bake-command.ts';
import {
  attempt,
  checkPaths,
  destinationOf,
  existingFolderOf,
  isSpecial,
  isUrl,
  locationOf,
} from './files.ts';
import { ADAPTER, type Flags, MODEL_FORMATS, withFlags } from './flags.ts';
import { argumentsOf, attributesOf, type GivenFlag, recordFlags } from './given-flags.ts';
import { numbered, stemOf } from './names.ts';
import { MARK, PAGE_STYLE, pageOf } from './published-page.ts';
import { renderCommand } from './render-command.ts';
import { RENDER_FLAGS } from './render-flags.ts';

const EXAMPLES = `
Examples:
  zmin publish statue.glb -o site/statue --title "Head of Athena" --alt "A marble head with a helmet"
  zmin publish part.step -o part --up 0,0,1 --look plain --feature-edges`;

const FILES = {
  model: 'model.zmin',
  poster: 'poster.webp',
  turntable: 'turntable',
  scripts: 'zmin',
  page: 'index.html',
  style: 'style.css',
};
const TOOLS = 'view section measure animation reset fullscreen help';
const BACKGROUND = '#3a404c';
/** The least with which ambient occlusion has its full strength. */
const PICTURE_PASSES = 17;

const PUBLISH_FLAGS = {
  Options: {
    output: unchecked().flag('-o, --output <folder>', 'where the files go; its page is index.html', {
      isRequired: true,
    }),
    title: unchecked().flag('--title <text>', "the page's title (default: the model's name)"),
    description: unchecked().flag(
      '--alt <text>',
      'what the model shows, for those who cannot see it (default: the title)',
    ),
    frames: RENDER_FLAGS.Camera.turntable
      .default(24)
      .flag('--turntable <frames>', 'the pictures that stand in without WebGPU'),
    precision: BAKE_FLAGS.Options.precision,
    adapter: ADAPTER,
  },
  Camera: {
    ...CAMERA_FLAGS,
    size: CAMERA_FLAGS.size.flag('--size <WxH>', 'of the poster; the turntable has half of it', {
      shownDefault: '1280x720',
    }),
  },
  Look: {
    ...LOOK_FLAGS,
    look: LOOK_FLAGS.look.flag(
      '--look <look>',
      'how surfaces are lit (default: studio, with a shadow on the ground)',
    ),
    background: LOOK_FLAGS.background.default(BACKGROUND),
    lodError: between(0, Infinity)
      .default(1)
      .flag('--lod-error <pixels>', 'how far the picture may be from the exact one'),
  },
  Reading: READING_FLAGS,
};

type PublishFlags = Flags<typeof PUBLISH_FLAGS> & { output: string };

function isBaked(path: string): boolean {
  if (isUrl(path) || isSpecial(path)) return false;
  const [descriptor, head] = [openSync(path, 'r'), new Uint8Array(64)];
  readSync(descriptor, head);
  closeSync(descriptor);
  return hasSignature(head);
}

/** Files that are not ours are never replaced. */
function checkFolder(folder: string, model: string): void {
  const pathOf = (name: string): string => join(folder, name);
  attempt('write', folder, () => {
    if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new Error('it is not a folder');
    const isOurs = existsSync(pathOf(FILES.page)) && readFileSync(pathOf(FILES.page), 'utf8').includes(MARK);
    const taken = Object.values(FILES).find((name) => existsSync(pathOf(name)));
    if (taken && !isOurs)
      throw new Error(`it has a ${taken} that zmin publish did not write; choose another folder`);
  });
  checkPaths([model], [pathOf(FILES.page)]);
}

/** What `work` writes into a folder of its own goes into `folder`, unless it fails or the process exits first. */
async function fillFolder(folder: string, work: (draft: string) => Promise<void>): Promise<void> {
  const draft = attempt('write', folder, () =>
    mkdtempSync(join(existingFolderOf(join(folder, FILES.page)), '.zmin-')),
  );
  const discard = (): void => rmSync(draft, { recursive: true, force: true });
  process.on('exit', discard);
  await work(draft);
  attempt('write', folder, () => {
    const names = readdirSync(draft, { recursive: true, encoding: 'utf8' }).filter((name) =>
      statSync(join(draft, name)).isFile(),
    );
    // The page goes first, since it marks the others as ours.
    for (const name of [FILES.page, ...names.filter((each) => each !== FILES.page)]) {
      const destination = destinationOf(join(folder, name));
      mkdirSync(dirname(destination), { recursive: true });
      renameSync(join(draft, name), destination);
    }
  });
  discard();
}

function copyScripts(folder: string): void {
  const built = join(import.meta.dirname, 'view');
  mkdirSync(folder);
  for (const name of readdirSync(built))
    if (name !== 'view-page.js') copyFileSync(join(built, name), join(folder, name));
  copyFileSync(
    join(import.meta.dirname, '../THIRD-PARTY-LICENSES.md'),
    join(folder, 'THIRD-PARTY-LICENSES.md'),
  );
}

function run(command: Command, model: string, args: string[]): Promise<unknown> {
  return command.exitOverride().parseAsync([...args, '--', model], { from: 'user' });
}

async function publish(model: string, flags: PublishFlags, given: GivenFlag[]): Promise<void> {
  const { output, frames, size, title = stemOf(model), description = title } = flags;
  const scene = new Scene();
  pictureSettings(scene, { camera: cameraOf(flags, scene.bounds), ...lookOf(flags) }, 1, 1);
  checkFolder(output, model);
  const environment =
    flags.environment === undefined
      ? undefined
      : await readEnvironment(locationOf(flags.environment), { name: flags.environment });

  const isStudio = (flags.look ?? (flags.style.startsWith('shaded') ? 'studio' : 'plain')) === 'studio';
  const usual = Object.entries({
    background: BACKGROUND,
    ...(isStudio ? { look: 'studio', ground: 'shadow' } : { samples: '4' }),
  });
  const among = (...tables: object[]): GivenFlag[] =>
    given.filter(({ name }) => tables.some((table) => name in table));
  const { size: _, ...camera } = CAMERA_FLAGS;
  const shown = [
    ...usual.map(([name, text]) => ({ name, flag: `--${name}`, text })),
    ...among(camera, LOOK_FLAGS, { variant: 0, memoryBudget: 0 }),
  ];

  await fillFolder(output, async (draft) => {
    const baked = join(draft, FILES.model);
    if (isBaked(model)) attempt('read', model, () => copyFileSync(model, baked));
    else
      await run(bakeCommand(), model, [
        '-o',
        baked,
        ...argumentsOf(among(BAKE_FLAGS.Reading, { precision: 0 })),
      ]);

    const drawing = [
      `--lod-error=${flags.lodError}`,
      ...(isStudio ? [`--passes=${PICTURE_PASSES}`] : []),
      ...argumentsOf([...shown, ...among({ adapter: 0 })]),
    ];
    const sizeAt = (share: number): string =>
      `--size=${Math.ceil(share * size.width)}x${Math.ceil(share * size.height)}`;
    await run(renderCommand(), baked, [...drawing, sizeAt(1), '-o', join(draft, FILES.poster)]);
    await run(renderCommand(), baked, [
      ...drawing,
      sizeAt(0.5),
      `--turntable=${frames}`,
      '-o',
      join(draft, FILES.turntable, '{frame}.webp'),
    ]);

    const environmentName = `environment${extname(flags.environment ?? '').toLowerCase() === '.exr' ? '.exr' : '.hdr'}`;
    const attributes = {
      src: FILES.model,
      alt: description,
      poster: FILES.poster,
      turntable: `${FILES.turntable}/{${numbered(0, frames)}..${numbered(frames - 1, frames)}}.webp`,
      ...attributesOf(shown),
      ...(environment && { environment: environmentName }),
      'touch-action': 'pan-y',
      toolbar: TOOLS,
      'keep-in-url': '',
    };
    attempt('write', output, () => {
      if (environment) writeFileSync(join(draft, environmentName), environment.bytes);
      copyScripts(join(draft, FILES.scripts));
      writeFileSync(join(draft, FILES.style), PAGE_STYLE);
      writeFileSync(join(draft, FILES.page), pageOf(title, attributes));
    });
  });
}

export function publishCommand(): Command {
  const command: Command = withFlags(new Command('publish'), PUBLISH_FLAGS)
    .description(
      'write a folder that any static host can serve: the baked model, its pictures, the viewer and a page',
    )
    .argument('<model>', MODEL_FORMATS)
    .addHelpText('after', EXAMPLES)
    .action((model: string, flags: PublishFlags) => publish(model, flags, given));
  const given = recordFlags(command);
  return command;
}
