/** Numbers between 0 and 1 by Park and Miller's generator, the same in every run. */
export function randomNumbers(): () => number {
  let state = 1;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}
