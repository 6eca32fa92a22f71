// Shortens a shader for the package. Each declaration keeps a line of its own, and the host's names stay, for linking.

const FUNCTION = /^fn [\s\S]*?(?:\{\}$|^\})/gm;
const LOCAL = /(?<=\b(?:let|var|const) )\w+|(?<=[(,)]\s*)(?!default:)\w+(?=:)/g;
/** Neither a member nor an attribute with its arguments. */
const NAME = /@\w+(?:\(.*?\))?|(?<![.\w])[a-z]\w*/g;
const SPACE_AT_OPERATOR = /(?<=[\w)\]]) ([-+*/%=<>|&^!]+) (?=[\w(])|(?<=[,:;]) (?=\S)| (?=\{)/g;
const BREAK_IN_DECLARATION = /(?<=[;,{}])\s*\n(?: |(?=\}))/g;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';
/** Only names with a capital, since a plain word may be WGSL's own in another file. */
const INNER_NAME = /(?<=^(?:fn|struct|const|alias|var<private>) )\w*[A-Z]\w*/gm;
/** Entry points, overrides and bindings. */
const BOUND_NAME = /(?<=^(?:@.*\nfn|override|var|var<(?:uniform|storage).*>) )\w+/gm;
const WORD = /\b[a-zA-Z]\w*/g;

/** New names for what only shaders refer to. Any files may be linked, so one table serves all of them. */
export function shortNamesOf(
  sources: readonly string[],
  hostWords: ReadonlySet<string>,
): Map<string, string> {
  const text = sources.join('\n').replace(/\/\/.*/g, '');
  const counts = new Map<string, number>();
  for (const word of text.match(WORD) ?? []) counts.set(word, (counts.get(word) ?? 0) + 1);
  // The host writes calls to some functions.
  const called = text.match(/(?<=^fn )\w+/gm)?.filter((name) => hostWords.has(name)) ?? [];
  const kept = new Set([...(text.match(BOUND_NAME) ?? []), ...called]);
  const capitals = [...LETTERS.toUpperCase()];
  const free = ['', ...LETTERS, ...capitals]
    .flatMap((second) => capitals.map((first) => first + second))
    .filter((name) => !counts.has(name));
  const names = [...new Set(text.match(INNER_NAME))]
    .filter((name) => !kept.has(name))
    .sort((a, b) => (counts.get(b) ?? 0) - (counts.get(a) ?? 0));
  return new Map(names.map((name, i) => [name, free[i] ?? name]));
}

/** `outer` has every name of module scope that the source can see. A local that hides one is left as it is. */
export function minifyWgsl(
  source: string,
  outer: ReadonlySet<string>,
  shortNames: ReadonlyMap<string, string>,
): string {
  const renamed = source.replace(FUNCTION, (text) => {
    const locals = [...new Set(text.match(LOCAL))].filter(
      (name) => name.length > 2 && !outer.has(name) && !new RegExp(`\\b${name}[(<]|<${name}\\b`).test(text),
    );
    const used = new Set(text.match(NAME));
    const free = [...LETTERS, ...[...LETTERS].flatMap((letter) => [`${letter}0`, `${letter}1`])].filter(
      (name) => !used.has(name) && !outer.has(name),
    );
    return text.replace(NAME, (name) => free[locals.indexOf(name)] ?? name);
  });
  return renamed
    .replace(WORD, (word) => shortNames.get(word) ?? word)
    .replace(SPACE_AT_OPERATOR, '$1')
    .replace(BREAK_IN_DECLARATION, '');
}
