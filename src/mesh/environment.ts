import { badArgument } from '../arguments.ts';

/**
 * The light from all around, as an equirectangular picture. Its top row is straight up, its middle looks along +x,
 * and +z is a quarter of the width to the right of that. It is read once, so give new values in a new object.
 *
 * @example
 * const overcast: Environment = { width: 1, height: 2, data: Float32Array.of(1, 1, 1, 0.2, 0.2, 0.2) };
 * renderer.render(scene, { camera, environment: overcast });
 */
export interface Environment {
  width: number;
  height: number;
  /** Linear red, green and blue, by rows from the top. Under 1 all round, a white and matt surface is white. */
  data: Float32Array;
}

export function checkedEnvironment(environment: Environment, name: string): Environment {
  const { width, height, data } = environment;
  if (!(data instanceof Float32Array && [width, height].every((side) => Number.isInteger(side) && side > 0)))
    throw badArgument(
      `${name} must have a width, a height and a Float32Array as its data, as loadEnvironment gives`,
    );
  if (data.length !== 3 * width * height)
    throw badArgument(
      `${name}.data has ${data.length} numbers, but ${width}x${height} RGB pixels need ${3 * width * height}`,
    );
  return environment;
}
