import { readdirSync, readFileSync } from 'node:fs';

/** The fenced code of the README and the docs, each with the number of its first line. */
export function codeBlocks() {
  const pages = [...readdirSync('.'), ...readdirSync('docs').map((name) => `docs/${name}`)];
  return pages
    .filter((page) => page.endsWith('.md'))
    .flatMap((page) => {
      const text = readFileSync(page, 'utf8');
      return [...text.matchAll(/^```(\w*).*\n([\s\S]*?)^```/gm)].map(({ 1: language, 2: code, index }) => ({
        page,
        language,
        code,
        line: text.slice(0, index).split('\n').length + 1,
      }));
    });
}
