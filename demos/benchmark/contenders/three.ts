// The three.js contenders. three.js is large, so it loads when one of them first prepares a scene.

import type { Contender } from '../contender.ts';
import type { PipelineName } from './three-clusters.ts';
import type { Shading } from './three-stage.ts';

const COMMON = {
  family: 'three.js',
  // It makes a canvas and an animation loop even when it draws offscreen.
  runsOn: () => 'document' in globalThis,
} as const;

function standard(name: string, shading: Shading): Contender {
  return {
    ...COMMON,
    name,
    prepare: async (...args) => (await import('./three-standard.ts')).prepareStandard(...args, shading),
  };
}

/** The cluster pipelines need vertex normals, so their pictures cannot be compared with flat ones. */
const smoothReference = standard('three.js with normals', 'smooth');

function clustered(pipeline: PipelineName, simplifies: boolean): Contender {
  let prepare: Contender['prepare'] | undefined;
  return {
    ...COMMON,
    name: `three-${pipeline}${simplifies ? '-with-levels' : ''}`,
    simplifies,
    // The standard renderer cannot draw a billion triangles, and `lodError` allows more than normals change.
    reference: simplifies ? undefined : smoothReference,
    async prepare(...args) {
      prepare ??= (await import('./three-clusters.ts')).clusterPreparer(pipeline, simplifies);
      return prepare(...args);
    },
  };
}

export const zminInThree: Contender = {
  ...COMMON,
  name: 'zmin-in-three',
  family: 'zmin',
  hasOwnScenes: true,
  prepare: async (...args) => (await import('./zmin-in-three.ts')).prepareInThree(...args),
};

export const THREE_CONTENDERS = [
  standard('three.js', 'flat'),
  clustered('meshlet', false),
  clustered('visibility', false),
  clustered('meshlet', true),
  clustered('visibility', true),
];
