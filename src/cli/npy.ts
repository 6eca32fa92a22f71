const MAGIC_AND_VERSION = '\x93NUMPY\x01\x00';
const PREFIX_BYTES = MAGIC_AND_VERSION.length + 2;
const ALIGNMENT_BYTES = 64;

/** What comes before the rows of an array of two or more dimensions, in version 1.0 of NumPy's .npy format. */
export function npyHeader(type: '<f4' | '<i4', shape: number[]): Uint8Array {
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.join(', ')}), }`;
  const dataStart = Math.ceil((PREFIX_BYTES + fields.length + 1) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;

  const header = Buffer.from(`${`${MAGIC_AND_VERSION}\0\0${fields}`.padEnd(dataStart - 1)}\n`, 'latin1');
  header.writeUInt16LE(dataStart - PREFIX_BYTES, MAGIC_AND_VERSION.length);
  return header;
}
