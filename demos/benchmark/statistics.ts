/** A middle value, and the quartiles on either side of it. */
export interface Spread {
  median: number;
  low: number;
  high: number;
}

export function spreadOf(values: number[]): Spread {
  const sorted = values.toSorted((a, b) => a - b);
  const quantile = (share: number): number => {
    const at = share * (sorted.length - 1);
    const [below, above] = [sorted[Math.floor(at)], sorted[Math.ceil(at)]];
    return below + (at % 1) * (above - below);
  };
  return { median: quantile(0.5), low: quantile(0.25), high: quantile(0.75) };
}

/** The ratio of the median times, with the quartiles of the ratios within each round. */
export function speedupOf(times: number[], baselineTimes: number[]): Spread {
  const byRound = spreadOf(
    times.slice(0, baselineTimes.length).map((time, round) => baselineTimes[round] / time),
  );
  return { ...byRound, median: spreadOf(baselineTimes).median / spreadOf(times).median };
}
