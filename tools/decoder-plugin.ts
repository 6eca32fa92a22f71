import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Plugin } from 'vite';

const PREFIX = 'virtual:decoder/';

/** Emscripten builds: the script, the WebAssembly that it drives, and the script's factory function. */
const DECODERS: Record<string, { script: string; wasm: string; factory: string }> = {
  draco: {
    script: 'draco3dgltf/draco_decoder_gltf_nodejs.js',
    wasm: 'draco3dgltf/draco_decoder_gltf.wasm',
    factory: 'DracoDecoderModule',
  },
  jpeg: {
    script: '@jsquash/jpeg/codec/dec/mozjpeg_dec.js',
    wasm: '@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm',
    factory: 'Module',
  },
  webp: {
    script: '@jsquash/webp/codec/dec/webp_dec.js',
    wasm: '@jsquash/webp/codec/dec/webp_dec.wasm',
    factory: 'Module',
  },
  // Binomial's own build, which only three.js publishes to npm.
  basis: {
    script: 'three/examples/jsm/libs/basis/basis_transcoder.js',
    wasm: 'three/examples/jsm/libs/basis/basis_transcoder.wasm',
    factory: 'BASIS',
  },
  // Only the command has these.
  'jpeg-encoder': {
    script: '@jsquash/jpeg/codec/enc/mozjpeg_enc.js',
    wasm: '@jsquash/jpeg/codec/enc/mozjpeg_enc.wasm',
    factory: 'Module',
  },
  'webp-encoder': {
    script: '@jsquash/webp/codec/enc/webp_enc.js',
    wasm: '@jsquash/webp/codec/enc/webp_enc.wasm',
    factory: 'Module',
  },
};

/** Hides the host from a script, which then takes one path everywhere and changes no global. */
const BARE_HOST = `
  let process, require, module, exports, define, window, importScripts, __dirname;
  const globalThis = {
    Math, Array, Object, Promise, Reflect, String, Symbol, Uint8Array, Uint8ClampedArray,
    ImageData: function (data, width, height) { return { data, width, height }; },
  };`;

/**
 * Makes `virtual:decoder/NAME` a module that holds a decoder with its WebAssembly, and whose default
 * export starts an instance. As published, the decoders look for files beside them, which would leave
 * every user to configure a bundler.
 */
export function decoders(): Plugin {
  const { resolve } = createRequire(import.meta.url);
  return {
    name: 'decoders',
    config: () => ({ worker: { plugins: () => [decoders()] } }),
    resolveId: (id) => (id.startsWith(PREFIX) ? `\0${id}` : undefined),
    load(id) {
      if (!id.startsWith(`\0${PREFIX}`)) return undefined;
      const { script, wasm, factory } = DECODERS[id.slice(PREFIX.length + 1)];
      const body = readFileSync(resolve(script), 'utf8')
        .replace(/import\.meta\.url/g, 'globalThis.url')
        .replace(/require\("(node:)?\w+"\)/g, 'undefined')
        .replace(/export default \w+;/, '');
      return `
        const factory = (() => { ${BARE_HOST} ${body}\n return ${factory}; })();
        const text = atob('${readFileSync(resolve(wasm), 'base64')}');
        const wasmBinary = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
        export default () => factory({ wasmBinary, locateFile: String, print() {}, printErr() {} });`;
    },
  };
}
