/** Triangles as a program or a file gives them. */
export interface MeshSource {
  /** x, y, z of each vertex. Doubles keep their detail far from the origin. */
  positions: ArrayLike<number>;
  /** Three vertices a triangle, counter-clockwise from the front. Left out: the vertices in order. */
  indices?: ArrayLike<number>;
  /** x, y, z of each vertex's normal. Triangles at a zero normal shade flat. */
  normals?: ArrayLike<number>;
  /**
   * A mask a triangle, of the edges that splitting a polygon made. Bit k stands for the edge from
   * corner k to the next corner. Line styles leave these out.
   */
  innerEdges?: ArrayLike<number>;
}
