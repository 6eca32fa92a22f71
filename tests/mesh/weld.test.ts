import { describe, expect, it } from 'vitest';
import { createMesh } from 'zmin';
import { weld } from '../../src/mesh/weld.ts';
import { box, icosphere } from '../reference/shapes.ts';
import { vectorAt } from '../reference/vectors.ts';

const welded = (
  { positions, indices = Array(positions.length / 3).keys(), ...rest },
  creaseAngleDegrees?: number,
) =>
  weld(
    { ...rest, positions: Float64Array.from(positions), indices: Uint32Array.from(indices) },
    creaseAngleDegrees,
    () => {},
  );
const cornersOf = ({ positions, indices, offset = [0, 0, 0] }) =>
  Array.from(indices, (vertex: number) =>
    vectorAt(positions, vertex).map((value, axis) => value + offset[axis]),
  );

const SQUARE = [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0];

describe('weld', () => {
  it('joins the corners of separate triangles, and moves none', async () => {
    const sphere = icosphere();
    const mesh = await welded({ positions: cornersOf(sphere).flat() });
    expect(new Set(mesh.indices).size).toBe(sphere.positions.length / 3);
    expect(cornersOf(mesh)).toEqual(cornersOf(sphere).map((corner) => corner.map((value) => value + 0)));
  });

  it('takes 0 and -0 for one place', async () => {
    const { indices } = await welded({ positions: [...SQUARE, -0, 0, -0], indices: [0, 1, 2, 4, 2, 3] });
    expect(indices[3]).toBe(indices[0]);
  });

  it('drops a repeated triangle from any starting corner, but not its back face', async () => {
    const mesh = await welded({ positions: SQUARE, indices: [1, 2, 0, 0, 1, 2, 2, 0, 1, 0, 2, 1] });
    expect([...mesh.sourceTriangles]).toEqual([0, 3]);
  });

  it('drops what cannot be seen, and keeps the number and inner edges of the rest', async () => {
    const mesh = await welded({
      positions: [...SQUARE, Number.NaN, 0, 0, 2, 0, 0],
      indices: [0, 0, 1, 0, 1, 2, 0, 4, 2, 0, 1, 5, 0, 2, 3],
      innerEdges: [7, 4, 7, 7, 1],
    });
    expect([[...mesh.sourceTriangles], [...mesh.innerEdges]]).toEqual([
      [1, 4],
      [4, 1],
    ]);
    expect(cornersOf(mesh)).toEqual(cornersOf({ positions: SQUARE, indices: [0, 1, 2, 0, 2, 3] }));
  });

  it('keeps a triangle without area that seals a T-junction', async () => {
    const mesh = await welded({
      positions: [...SQUARE, 0.5, 0.5, 0],
      indices: [0, 1, 2, 0, 4, 3, 4, 2, 3, 0, 2, 4],
    });
    expect([...mesh.sourceTriangles]).toEqual([0, 1, 2, 3]);
  });

  it('bounds only the finite vertices that are in use', async () => {
    const { bounds } = await welded({
      positions: [...SQUARE, 9, 9, 9, 5, Infinity, 5],
      indices: [0, 1, 2, 0, 2, 5],
    });
    expect(bounds).toEqual({ min: [0, 0, 0], max: [1, 1, 0] });
  });

  it('keeps millimetres a thousand kilometres from the origin', async () => {
    const source = { positions: SQUARE.map((value) => 1e6 + value * 0.001), indices: [0, 1, 2] };
    expect(cornersOf(await welded(source)).flat()).toEqual(
      cornersOf(source)
        .flat()
        .map((value) => expect.closeTo(value, 8)),
    );
  });

  it('splits a vertex where its normals differ, and only there', async () => {
    const vertexCount = async (creaseAngleDegrees: number) =>
      (await welded(box(), creaseAngleDegrees)).positions.length / 3;
    expect([await vertexCount(40), await vertexCount(100)]).toEqual([24, 8]);
    expect(cornersOf(await welded(box(), 40))).toEqual(cornersOf(box()));
  });

  it('prefers the normals of the source to a crease angle', async () => {
    const mesh = await welded({ ...box(), normals: box().positions }, 40);
    expect(mesh.positions).toHaveLength(3 * 8);
  });
});

describe('createMesh', () => {
  it('copies the arrays before it returns', async () => {
    const source = box();
    const building = createMesh(source);
    source.positions.fill(0);
    source.indices.fill(0);
    expect((await building).geometry).toEqual((await createMesh(box())).geometry);
  });

  it.each([
    [undefined, /^a mesh's source takes an object/],
    [{}, /^positions must be an array/],
    [{ positions: [[0, 0, 0]] }, /^positions must be a flat array/],
    [{ positions: [0, 0, 0, 0] }, /^positions has 4 numbers/],
    [{ positions: SQUARE }, /come in threes, but there are 4/],
    [{ positions: SQUARE, indices: [0, 1] }, /^indices has 2 numbers/],
    [{ positions: SQUARE, indices: [0, 1, 2, 7, 8, 9] }, /^indices\[3\] is 7, .* triangle 1 /],
    [{ positions: SQUARE, indices: [], normals: [0, 0, 1] }, /^normals has 3 numbers, but positions has 12/],
    [{ positions: SQUARE, indices: [0, 1, 2], innerEdges: [] }, /^innerEdges has 0 masks/],
  ])('refuses %j', async (source, message) => {
    await expect(createMesh(source)).rejects.toThrow(message);
  });
});
