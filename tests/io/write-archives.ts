import { zipSync } from 'fflate';
import { toBytes } from './support.ts';

/** From contents by path. */
export const zipOf = (contents, options = {}) =>
  zipSync(Object.fromEntries(Object.entries(contents).map(([path, file]) => [path, toBytes(file)])), options);

export const SQUARE_OBJ = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nusemtl skin\nf 1/1 2/1 3/1 4/1\n';

const SCHEMAS = 'http://schemas.microsoft.com/3dmanufacturing';

export const partOf = (resources, build = '', attributes = '') => `<?xml version="1.0" encoding="UTF-8"?>
<model xmlns="${SCHEMAS}/core/2015/02" xmlns:m="${SCHEMAS}/material/2015/02" xmlns:p="${SCHEMAS}/production/2015/06" ${attributes}>
<resources>${resources}</resources>
<build>${build}</build>
</model>`;

/** A triangle of area 3. */
export const objectOf = (id, attributes = '', ofTriangle = '') => `<object id="${id}" ${attributes}><mesh>
<vertices><vertex x="0" y="0" z="0"/><vertex x="2" y="0" z="0"/><vertex x="0" y="3" z="0"/></vertices>
<triangles><triangle v1="0" v2="1" v3="2" ${ofTriangle}/></triangles>
</mesh></object>`;

export const packageOf = (part, others = {}, path = '3D/3dmodel.model') =>
  zipOf({
    '_rels/.rels': `<Relationships><Relationship Target="/${path}" Id="a" Type="${SCHEMAS}/2013/01/3dmodel"/></Relationships>`,
    [path]: part,
    ...others,
  });
