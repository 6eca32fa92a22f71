import { type Alias, build, type Rolldown } from 'vite';

/** A script with all that it imports, the built package among them, as modules by file name. The first is main.js. */
export async function bundle(
  entry: string,
  isMinified = false,
  alias: Alias[] = [],
): Promise<Record<string, string>> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias },
    build: {
      write: false,
      minify: false,
      lib: { entry, formats: ['es'], fileName: 'main' },
      rolldownOptions: { output: { minify: isMinified } },
    },
  })) as Rolldown.RolldownOutput[];
  return Object.fromEntries(
    output.flatMap((file) => (file.type === 'chunk' ? [[file.fileName, file.code]] : [])),
  );
}
