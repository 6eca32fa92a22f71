import { Command } from 'commander';
import { printable, UNPRINTABLE } from '../io/file-report.ts';
import { READING_FLAGS, type ReadingFlags } from '../render/options/flags.ts';
import { MODEL_FORMATS, withFlags } from './flags.ts';
import { loadModels } from './load-models.ts';
import type { Info } from './model-info.ts';
import { showProgress } from './report.ts';

const EXAMPLES = `
Examples:
  zmin info part.stl
  zmin info scene.glb --json`;

const LABEL_COLUMNS = 11;

/** Seven digits, or as many more as keep the thousandths of a distant coordinate. */
function formatNumber(value: number): string {
  return String(Number(Math.abs(value) < 1e4 ? value.toPrecision(7) : value.toFixed(3)));
}

function textOf(info: Info): string {
  const { bounds } = info;
  const vector = (values: number[]): string => values.map(formatNumber).join(', ');
  const counts = (['objects', 'meshes', 'triangles', 'lines', 'points'] as const).filter(
    (key) => info[key] > 0 || key === 'triangles',
  );
  const rows: Record<string, string[]> = {
    file: [info.name],
    ...Object.fromEntries(counts.map((key) => [key, [info[key].toLocaleString('en')]])),
    unit: info.unit ? [info.unit] : [],
    area: [formatNumber(info.area)],
    bounds: [bounds ? `(${vector(bounds.min)}) to (${vector(bounds.max)})` : 'none'],
    size: bounds ? [vector(bounds.max.map((most, axis) => most - bounds.min[axis]))] : [],
    precision:
      info.precision === undefined
        ? []
        : [info.precision === 0 ? '0 (every bit)' : formatNumber(info.precision)],
    materials: info.materials.map(({ name, textures }) =>
      [
        name || '(unnamed)',
        ...Object.entries(textures).map(([slot, { width, height }]) => `${slot} ${width}x${height}`),
      ].join(', '),
    ),
    cameras: info.cameras.map(({ name, type }) => `${name || '(unnamed)'}, ${type}`),
    variants: info.variants ?? [],
    animations:
      info.animations?.map(({ name, durationSeconds }) => `${name}, ${formatNumber(durationSeconds)} s`) ??
      [],
    warnings: info.warnings,
  };
  return Object.entries(rows)
    .flatMap(([label, lines]) =>
      lines.map((line, at) => (at === 0 ? label : '').padEnd(LABEL_COLUMNS) + printable(line)),
    )
    .join('\n');
}

/** JSON escapes only some of what could steer a terminal. A parser gets the same text back. */
function jsonOf(info: Info): string {
  const escaped = (letter: string): string =>
    letter === '\n'
      ? letter
      : letter.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return JSON.stringify(info, undefined, 2).replace(UNPRINTABLE, escaped);
}

async function printInfo(path: string, flags: ReadingFlags & { json?: boolean }): Promise<void> {
  const [info] = (await loadModels({ paths: [path], flags, wants: 'info' }, showProgress)).infos;
  showProgress('');
  const text = flags.json ? jsonOf(info) : textOf(info);
  // A reader that has seen enough, such as head, may close the pipe.
  process.stdout.on('error', () => {});
  await new Promise((resolve) => process.stdout.write(`${text}\n`, resolve));
}

export function infoCommand(): Command {
  const command = new Command('info')
    .description("print a model's counts, area, bounds, materials and warnings")
    .argument('<model>', MODEL_FORMATS)
    .option('--json', 'print JSON')
    .addHelpText('after', EXAMPLES)
    .action(printInfo);
  return withFlags(command, { Reading: READING_FLAGS });
}
