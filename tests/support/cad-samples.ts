/** One of the files that come with occt-import-js. */
export const cadSample = (name) =>
  new URL(`../../node_modules/occt-import-js/test/testfiles/${name}`, import.meta.url);
