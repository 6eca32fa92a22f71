// The formats that can be read. Messages, the command's help and the viewer all take their names from here.

/** A format's name, and then that of any other container for it. In lower case each is an extension. */
const FORMATS = [['OBJ'], ['STL'], ['PLY'], ['OFF'], ['glTF', 'GLB']];

/** It is made from the others. */
const BAKED = 'zmin';

const MODEL_NAME = new RegExp(`\\.(${[...FORMATS.flat(), BAKED].join('|')})(\\.gz)?$`, 'i');

function listed(names: string[], conjunction: string): string {
  return `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}`;
}

/** For telling people which files to give. */
export const FILE_TYPES = listed([...FORMATS.flat(), `.${BAKED}`], 'or');
export const SOURCE_TYPES = listed(FORMATS.flat(), 'or');

export function formatNames(conjunction: 'and' | 'or'): string {
  const names = FORMATS.map(([name]) => name);
  return listed(names, conjunction);
}

export function hasModelExtension(fileName: string): boolean {
  return MODEL_NAME.test(fileName);
}

/** Of a path or a URL. Only content decides the format, but a name can save the request that finds it out. */
export function hasBakedExtension(location: string): boolean {
  return new RegExp(`\\.${BAKED}($|[?#])`, 'i').test(location);
}
