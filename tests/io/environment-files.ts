// Writes pictures of radiance, from the specifications. `rows` have an [r, g, b] for each pixel.

export function toHdr(
  rows,
  { hasRuns = false, header = '', size = `-Y ${rows.length} +X ${rows[0].length}` } = {},
) {
  const pixelOf = (color) => {
    const exponent = Math.floor(Math.log2(Math.max(...color))) + 1;
    return Number.isFinite(exponent)
      ? [...color.map((value) => value * 2 ** (8 - exponent)), exponent + 128]
      : [0, 0, 0, 0];
  };
  // The first half of each channel is spelt out, and each value of the second is a run of one.
  const channelOf = (values, half = values.length >> 1) => [
    half,
    ...values.slice(0, half),
    ...values.slice(half).flatMap((value) => [129, value]),
  ];
  const body = rows.flatMap((row) => {
    const pixels = row.map(pixelOf);
    return hasRuns
      ? [2, 2, 0, row.length, ...[0, 1, 2, 3].flatMap((i) => channelOf(pixels.map((pixel) => pixel[i])))]
      : pixels.flat();
  });
  return Buffer.concat([
    Buffer.from(`#?RADIANCE\n${header}FORMAT=32-bit_rle_rgbe\n\n${size}\n`),
    Buffer.from(body),
  ]);
}

/** Uncompressed scan lines of floats. */
export function toExr(rows, [width, height] = [rows[0].length, rows.length]) {
  const [ints, floats] = [Int32Array, Float32Array].map(
    (Type) =>
      (...values) =>
        Buffer.from(Type.from(values).buffer),
  );
  const attribute = (name, type, value) => [Buffer.from(`${name}\0${type}\0`), ints(value.length), value];
  const channels = Buffer.concat([
    ...[...'BGR'].flatMap((name) => [Buffer.from(`${name}\0`), ints(2, 0, 1, 1)]),
    Buffer.of(0),
  ]);
  const header = Buffer.concat([
    ints(20000630, 2),
    ...attribute('channels', 'chlist', channels),
    ...attribute('compression', 'compression', Buffer.of(0)),
    ...['dataWindow', 'displayWindow'].flatMap((name) =>
      attribute(name, 'box2i', ints(0, 0, width - 1, height - 1)),
    ),
    ...attribute('lineOrder', 'lineOrder', Buffer.of(0)),
    ...attribute('pixelAspectRatio', 'float', floats(1)),
    ...attribute('screenWindowCenter', 'v2f', floats(0, 0)),
    ...attribute('screenWindowWidth', 'float', floats(1)),
    Buffer.of(0),
  ]);
  const lines = rows.map((row, y) =>
    Buffer.concat([
      ints(y, 12 * row.length),
      ...[2, 1, 0].map((i) => floats(...row.map((color) => color[i]))),
    ]),
  );
  return Buffer.concat([
    header,
    ...lines.map((line, y) => ints(header.length + 8 * rows.length + y * line.length, 0)),
    ...lines,
  ]);
}
