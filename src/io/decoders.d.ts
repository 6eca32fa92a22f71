// Made by tools/decoder-plugin.ts. Each call starts an instance, whose memory goes when it does.

declare module 'virtual:decoder/draco' {
  export default function start(): Promise<unknown>;
}

declare module 'virtual:decoder/jpeg' {
  type Image = import('../mesh/material.ts').DecodedImage;
  export default function start(): Promise<{ decode(bytes: Uint8Array, turnsByExif: boolean): Image | null }>;
}

declare module 'virtual:decoder/webp' {
  type Image = import('../mesh/material.ts').DecodedImage;
  export default function start(): Promise<{ decode(bytes: Uint8Array): Image | null }>;
}

declare module 'virtual:decoder/basis' {
  interface Ktx2File {
    isValid(): boolean;
    isHDR(): boolean;
    startTranscoding(): number;
    /** After the pixels come the level, the layer, the face, the target's format, its flags and two channels. */
    transcodeImage(pixels: Uint8Array, ...numbers: number[]): number;
  }
  export default function start(): Promise<{
    initializeBasis(): void;
    KTX2File: new (bytes: Uint8Array) => Ktx2File;
  }>;
}

declare module 'virtual:decoder/*-encoder' {
  export default function start(): Promise<{
    encode(pixels: Uint8ClampedArray, width: number, height: number, options: object): Uint8Array | null;
  }>;
}
