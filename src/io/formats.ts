// The formats that can be read. Messages, the command's help and the viewer all take their names from here.

/** A format's name, and then that of any other container for it. In lower case each is an extension. */
const FORMATS = [['OBJ'], ['STL'], ['PLY'], ['OFF'], ['glTF', 'GLB']];

const MODEL_NAME = new RegExp(`\\.(${FORMATS.flat().join('|')})(\\.gz)?$`, 'i');

function listed(names: string[], conjunction: string): string {
  return `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}`;
}

/** For telling people which files to give. */
export const FILE_TYPES = listed(FORMATS.flat(), 'or');

export function formatNames(conjunction: 'and' | 'or'): string {
  const names = FORMATS.map(([name]) => name);
  return listed(names, conjunction);
}

export function hasModelExtension(fileName: string): boolean {
  return MODEL_NAME.test(fileName);
}
