/** A box is its least x, y and z, and then its greatest. */
export const BOX_SIZE = 6;

/** The region of screen space to search: inside a box and some lines. */
export class Probe {
  minX = 0;
  minY = 0;
  maxX = 0;
  maxY = 0;
  minZ = -Infinity;
  maxZ = Infinity;
  /** a, b, c of each line. The inside is where a x + b y + c >= 0. */
  readonly lines = new Float64Array(9);
  lineCount = 0;

  meets(boxes: Float64Array, box: number): boolean {
    const at = BOX_SIZE * box;
    if (boxes[at] > this.maxX || boxes[at + 3] < this.minX) return false;
    if (boxes[at + 1] > this.maxY || boxes[at + 4] < this.minY) return false;
    if (boxes[at + 2] > this.maxZ || boxes[at + 5] < this.minZ) return false;
    const { lines } = this;
    for (let i = 0; i < 3 * this.lineCount; i += 3) {
      const x = boxes[lines[i] > 0 ? at + 3 : at];
      const y = boxes[lines[i + 1] > 0 ? at + 4 : at + 1];
      if (lines[i] * x + lines[i + 1] * y + lines[i + 2] < 0) return false;
    }
    return true;
  }
}
