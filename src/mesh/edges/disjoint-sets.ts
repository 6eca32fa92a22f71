/** Union-find over the numbers from 0, with path halving. */
export class DisjointSets {
  readonly #leaders: Uint32Array;

  constructor(count: number) {
    this.#leaders = new Uint32Array(count);
    for (let i = 0; i < count; i++) this.#leaders[i] = i;
  }

  leaderOf(member: number): number {
    const leaders = this.#leaders;
    let at = member;
    while (leaders[at] !== at) at = leaders[at] = leaders[leaders[at]];
    return at;
  }

  join(a: number, b: number): void {
    this.#leaders[this.leaderOf(b)] = this.leaderOf(a);
  }
}
