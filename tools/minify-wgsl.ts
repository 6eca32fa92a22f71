// Shortens a shader for the package. Lines and all names of module scope stay, so messages and linking do too.

const FUNCTION = /^fn [\s\S]*?(?:\{\}$|^\})/gm;
const LOCAL = /(?<=\b(?:let|var|const) )\w+|(?<=[(,)]\s*)(?!default:)\w+(?=:)/g;
/** Neither a member nor an attribute with its arguments. */
const NAME = /@\w+(?:\(.*?\))?|(?<![.\w])[a-z]\w*/g;
const SPACE_AT_OPERATOR = /(?<=[\w)\]]) ([-+*/%=<>|&^!]+) (?=[\w(])|(?<=[,:;]) (?=\S)| (?=\{)/g;
const LETTERS = 'abcdefghijklmnopqrstuvwxyz';

/** `outer` has every name of module scope that the source can see. A local that hides one is left as it is. */
export function minifyWgsl(source: string, outer: ReadonlySet<string>): string {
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
  return renamed.replace(SPACE_AT_OPERATOR, '$1');
}
