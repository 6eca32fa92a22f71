// An entry's name is UTF-8, or else in the code page of the machine that made the archive, which it does not name.

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** Each with what its names look like, where that tells it from those before. */
const CODE_PAGES: [label: string, look?: RegExp][] = [
  ['shift_jis', /^[^\uff61-\uff9f]*[\u3041-\u30fa][^\uff61-\uff9f]*$/],
  ['ibm866', /^[ -~\u0410-\u0451]+$/],
  ['euc-kr', /^[ -~\uac00-\ud7a3]+$/],
  ['gbk', /./],
  ['big5'],
  ['windows-1251'],
  ['windows-1252'],
];

const decoders = new Map<string, InstanceType<typeof TextDecoder>>();

function decoded(bytes: Uint8Array, label: string): string | undefined {
  try {
    decoders.set(label, decoders.get(label) ?? new TextDecoder(label, { fatal: true }));
    return decoders.get(label)?.decode(bytes);
  } catch {
    return undefined;
  }
}

/** All that the bytes may mean, the likeliest first. `western` is what they are in the format's own code page. */
export function readingsOf(bytes: Uint8Array, western: string): string[] {
  try {
    return [strictUtf8.decode(bytes)];
  } catch {
    const readings = CODE_PAGES.map(([label]) => decoded(bytes, label));
    // A Western name has an accent here and there, and no run of them.
    const isWestern = !/[^ -~]{3}/.test(western);
    const likeliest = isWestern ? western : readings.find((name, i) => name && CODE_PAGES[i][1]?.test(name));
    return [...new Set([likeliest, western, ...readings])].filter((name) => name !== undefined);
  }
}
