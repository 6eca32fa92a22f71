// A thread of `zmin bake`.

import { parentPort } from 'node:worker_threads';
import { carryOut, type Task } from '../bake/tasks.ts';

parentPort?.on('message', async (task: Task) => parentPort?.postMessage(await carryOut(task)));
