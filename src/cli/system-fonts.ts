// Letters for a PDF's title, from the fonts of this machine.

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { create, type Font } from 'fontkit';
import type { Lettering, Letters } from '../drawing/lettering.ts';

/** Where there is no fontconfig to ask. */
const USUAL_FONTS = [
  '/System/Library/Fonts/Supplemental/Arial Unicode.ttf',
  ...['arial.ttf', 'msyh.ttc', 'malgun.ttf', 'Nirmala.ttf', 'LeelawUI.ttf'].map(
    (name) => `${process.env.SystemRoot}/Fonts/${name}`,
  ),
];
const RIGHT_TO_LEFT = /^\P{L}*[\u0590-\u08ff]/u;
/** A letter of a script that is shaped, with all that follows it in that script; or else one letter and its marks. */
const RUN =
  /[\u0590-\u08ff](?:[\u0590-\u08ff ]*[\u0590-\u08ff])?|[\u0900-\u109f\u1780-\u17ff\u200c\u200d]+|.\p{M}*/gsu;

function suggestedFor(codePoints: number[]): string[] {
  const pattern = `sans-serif:outline=true:color=false:charset=${codePoints.map((point) => point.toString(16)).join(' ')}`;
  try {
    return [execFileSync('fc-match', ['--format=%{file}', pattern], { encoding: 'utf8', stdio: 'pipe' })];
  } catch {
    return [];
  }
}

function fontsIn(path: string): Font[] {
  try {
    const file = create(readFileSync(path));
    return 'fonts' in file ? file.fonts : [file];
  } catch {
    return [];
  }
}

function addRun(letters: Letters, run: string, font: Font): void {
  const { glyphs, positions } = font.layout(run);
  for (const [i, { path }] of glyphs.entries()) {
    const { xOffset, yOffset, xAdvance } = positions[i];
    const placed = (x: number, y: number): string =>
      [letters.width + (x + xOffset) / font.unitsPerEm, (y + yOffset) / font.unitsPerEm]
        .map((value) => value.toFixed(4))
        .join(' ');
    let last = [0, 0];
    for (const { command, args } of path.commands) {
      // PDF has only cubic curves.
      const cubic = [last, args.slice(2)].flatMap((end) =>
        end.map((value, axis) => (value + 2 * args[axis]) / 3),
      );
      const numbers = command === 'quadraticCurveTo' ? [...cubic, ...args.slice(2)] : args;
      for (let at = 0; at < numbers.length; at += 2)
        letters.path += `${placed(numbers[at], numbers[at + 1])} `;
      letters.path += `${{ moveTo: 'm', lineTo: 'l', closePath: 'h' }[command as string] ?? 'c'}\n`;
      if (args.length > 0) last = args.slice(-2);
    }
    letters.width += xAdvance / font.unitsPerEm;
  }
}

/** `onMissing` hears of each run of letters that no font has. It leaves a gap. */
export function systemLettering(onMissing: (letters: string) => void): Lettering {
  const fonts: Font[] = [];
  function fontFor(run: string): Font | undefined {
    const codePoints = Array.from(run, (letter) => letter.codePointAt(0) as number);
    const hasAll = (font: Font): boolean => codePoints.every((point) => font.hasGlyphForCodePoint(point));
    for (const path of fonts.some(hasAll)
      ? []
      : [...suggestedFor(codePoints), ...USUAL_FONTS.filter(existsSync)])
      if (!fonts.some(hasAll)) fonts.push(...fontsIn(path).filter(hasAll).slice(0, 1));
    return fonts.find(hasAll);
  }
  return (text) => {
    const letters = { width: 0, path: '' };
    const runs = text.match(RUN) ?? [];
    // In a title that runs from the right, a Western word or a number still reads from the left.
    const ordered = RIGHT_TO_LEFT.test(text)
      ? (text.match(/[!-~]+|[^!-~]+/g) ?? [])
          .reverse()
          .flatMap((part) => (/^[!-~]/.test(part) ? [...part] : (part.match(RUN) ?? []).reverse()))
      : runs;
    for (const run of ordered) {
      const font = fontFor(run);
      if (font) addRun(letters, run, font);
      else {
        onMissing(run);
        letters.width += run.length;
      }
    }
    return letters;
  };
}
