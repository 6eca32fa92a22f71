// A round is one batch of frames from each contender, so a machine that slows down slows all alike.

import { BatchTimer } from './batch-timer.ts';
import { type Family, isZmin } from './contender.ts';

/** Unless the user says how many, a scene has as many rounds as fit in this time. */
export const ROUNDS = { least: 3, most: 9, milliseconds: 6000 };
/** Nor are rounds then spent on a slow three.js that another three.js is far ahead of. */
const OUTCLASSED = { milliseconds: 500, ratio: 2 };

export interface Player {
  family: Family;
  /** Resolves when the GPU has finished them. */
  drawFrames(first: number, last: number): Promise<void>;
}

/**
 * The milliseconds a frame of each player's batches. The players have drawn frame 0, and end on it. An outclassed
 * one has only the time of its warm-up.
 */
export async function takeTurns(
  players: Player[],
  roundCount?: number,
  now?: () => number,
): Promise<number[][]> {
  const turns = players.map(({ family, drawFrames }) => {
    const timer = new BatchTimer(now);
    const timeUpTo = (last: number): Promise<number> =>
      timer.time((count) => drawFrames(last - count + 1, last));
    return { family, timer, timeUpTo, warmUp: 0, times: [] as number[] };
  });
  // The others may stop after this round, but zmin would not draw the same view a second time.
  for (const turn of turns) turn.warmUp = await turn.timeUpTo(isZmin(turn.family) ? 1 : 0);

  const peers = turns.filter(({ family }) => family === 'three.js');
  const limit = Math.max(
    OUTCLASSED.milliseconds,
    OUTCLASSED.ratio * Math.min(...peers.map(({ warmUp }) => warmUp)),
  );
  const playing = turns.filter(
    (turn) => roundCount !== undefined || !peers.includes(turn) || turn.warmUp <= limit,
  );
  const roundMilliseconds = playing.reduce((sum, { warmUp, timer }) => sum + warmUp * timer.frames, 0);
  const fitting = Math.floor(ROUNDS.milliseconds / roundMilliseconds);
  const rounds = roundCount ?? Math.min(Math.max(fitting, ROUNDS.least), ROUNDS.most);

  for (let round = 1; round <= rounds; round++) {
    // Another player starts each round.
    const first = round % playing.length;
    for (const { times, timeUpTo } of [...playing.slice(first), ...playing.slice(0, first)]) {
      times.push(await timeUpTo(round - rounds));
    }
  }
  return turns.map(({ times, warmUp }) => (times.length > 0 ? times : [warmUp]));
}
