import { once } from 'node:events';
import { startZmin } from '../../cli/support.ts';

export const AWKWARD_NAME = '<img/src=x/onerror=alert(1)>';

function cube(name, x, firstVertex) {
  const corners = Array.from({ length: 8 }, (_, i) => [x + (i & 1 ? 1 : -1), i & 2 ? 1 : -1, i & 4 ? 1 : -1]);
  const faces = ['0231', '4576', '0154', '2673', '0462', '1375'];
  return [
    `o ${name}`,
    ...corners.map((corner) => `v ${corner.join(' ')}`),
    ...faces.map((face) => `f ${[...face].map((corner) => firstVertex + Number(corner)).join(' ')}`),
  ];
}

/** Two cubes of side 2, about x = -2 and x = 2. */
export const CUBES = `${[...cube('left', -2, 1), ...cube(AWKWARD_NAME, 2, 9)].join('\n')}\n`;

/** Starts `zmin view`, and waits for its address. `stop` is Ctrl-C. */
export async function startView(folder, args, variables = {}) {
  const { child, ended } = startZmin(folder, `view ${args}`, {
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    CI: '1',
    ...variables,
  });
  const url = await Promise.race([
    once(child.stdout, 'data').then(([line]) => String(line).trim()),
    ended.then(({ stderr }) => Promise.reject(new Error(stderr))),
  ]);
  const stop = () => {
    child.kill('SIGINT');
    return ended;
  };
  return { url, stop };
}
