// The formats that can be read. Messages, the command's help and the viewer all take their names from here.

/** A format's name, and then that of any other container for it. In lower case each is an extension. */
const FORMATS = [['OBJ'], ['STL'], ['PLY'], ['OFF'], ['glTF', 'GLB'], ['3MF'], ['STEP'], ['IGES']];

/** It is made from the others. */
const BAKED = 'zmin';

/** By how much of a model each is likely to hold, for a choice among several. */
const EXTENSIONS = [
  'glb',
  'gltf',
  '3mf',
  'step',
  'stp',
  'obj',
  'ply',
  BAKED,
  'iges',
  'igs',
  'stl',
  'off',
  'zip',
];

/** Where a folder has these, its other models and archives tend to be their sources or their copies. */
const MESH_EXTENSIONS = ['obj', 'stl', 'ply', 'off', 'gltf', 'glb', BAKED];

function listed(names: string[], conjunction: string): string {
  return `${names.slice(0, -1).join(', ')} ${conjunction} ${names.at(-1)}`;
}

/** For telling people which files to give. */
export const FILE_TYPES = listed([...FORMATS.flat(), 'zip', `.${BAKED}`], 'or');
export const SOURCE_TYPES = listed([...FORMATS.flat(), 'zip'], 'or');

export function formatNames(conjunction: 'and' | 'or'): string {
  const names = FORMATS.map(([name]) => name);
  return listed(names, conjunction);
}

export function extensionOf(fileName: string): string {
  return /\.(\w+?)(\.gz)?$/i.exec(fileName)?.[1].toLowerCase() ?? '';
}

/** From 0 for the likeliest to be the model that is meant. It is -1 for a name that is no model's. */
export function rankOf(fileName: string): number {
  return EXTENSIONS.indexOf(extensionOf(fileName));
}

export function hasMeshExtension(fileName: string): boolean {
  return MESH_EXTENSIONS.includes(extensionOf(fileName));
}

/** Of a path or a URL. Only content decides the format, but a name can save the request that finds it out. */
export function hasBakedExtension(location: string): boolean {
  return new RegExp(`\\.${BAKED}($|[?#])`, 'i').test(location);
}
