// Opens a .zmin file: one request for its start, and at most one more for the rest of its coarsest pages.

import { ZminError } from '../../errors.ts';
import { concatenate } from '../../mesh/arrays.ts';
import {
  type CheckedMaterial,
  clusterFlagsOf,
  commonFlagsOf,
  NO_MATERIALS,
  summaryOf,
} from '../../mesh/check-material.ts';
import { sphereRound } from '../../mesh/cluster-bounds.ts';
import { NO_CLUSTERS } from '../../mesh/cluster-table.ts';
import { type Geometry, ROOT_ERROR } from '../../mesh/geometry.ts';
import { ImagePages } from '../../mesh/image-pages.ts';
import { ATTRIBUTE_MATERIAL, ATTRIBUTE_TANGENT, IMAGE_TILE_SIDE } from '../../mesh/layout.ts';
import { TEXTURE_SLOTS } from '../../mesh/material.ts';
import { ABSENT_PAGE, Lineage, type PagedImage } from '../../mesh/pages.ts';
import { emptyBounds } from '../../viewing/bounds.ts';
import { type Choices, checkChoices, offersOf } from '../choices.ts';
import type { FileReport } from '../file-report.ts';
import { type ByteRanges, Interrupted, Unreachable } from '../input/input-file.ts';
import { beyond, Expansion, type Limits, limitOf } from '../limits.ts';
import { toModelCamera } from '../loading/model-camera.ts';
import { type ContentsCamera, type ContentsNode, type FileContents, fittingsOf } from '../model-contents.ts';
import { transformAt } from '../motion.ts';
import { prepareDecoder } from './decoders.ts';
import {
  checksumOf,
  Damage,
  FORMAT_VERSION,
  HEADER_BYTES,
  type Header,
  hasSignature,
  inflate,
  LinkReader,
  readHeader,
  SECTIONS,
  versionOf,
} from './format.ts';
import { type Manifest, readManifest } from './manifest.ts';
import { FIRST_RETRY_MILLISECONDS, PageQueue, withRetries } from './page-queue.ts';
import { MeshPages, type OpenFile, type StoredGeometry, StoredTiles } from './stored-pages.ts';

/** The start of a baked scan fits in this. */
const FIRST_REQUEST_BYTES = 2 ** 16;
/** Somebody waits, and a server that refuses this origin looks just like one that is down. */
const OPENING_RETRIES = 3;
/** The renderer's table of them takes four bytes each. */
const MAX_IMAGE_PAGES = 2 ** 22;

/** `what` is what the message calls the part that `read` reads. */
async function checked<Result>(
  what: string,
  report: FileReport,
  read: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await read();
  } catch (cause) {
    throw cause instanceof Damage
      ? report.error(`${what} is damaged: ${cause.message}`, undefined, { cause })
      : cause;
  }
}

function sectionsOf({ manifestBytes, sectionBytes }: Header): OpenFile['sections'] {
  let end = HEADER_BYTES + manifestBytes;
  const places = SECTIONS.map((name) => {
    end += sectionBytes[name];
    return [name, { start: end - sectionBytes[name], length: sectionBytes[name] }];
  });
  return Object.fromEntries(places);
}

/** Counts what opening the file unpacks, so that a small one cannot take much memory. */
function expansionGuard(storedBytes: number, limits: Limits, report: FileReport): (bytes: number) => void {
  const expansion = new Expansion(limits);
  expansion.readBytes = storedBytes;
  return (bytes) => {
    const refusal = expansion.refusalOf('manifest', bytes, 'its start unpacks to');
    if (refusal) throw report.error(refusal);
  };
}

function linksIn(base64: string): LinkReader {
  try {
    return new LinkReader(Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
  } catch (cause) {
    throw new Damage('a link is not in base64', { cause });
  }
}

/** The roots, and all below them that is in the base section. They are held for good. */
async function fetchBase<Stored extends StoredGeometry | StoredTiles>(
  roots: Stored[],
  unpack: (bytes: number) => void,
): Promise<Stored[]> {
  if (!roots.every(({ isBase, linkCount }) => isBase && linkCount === 0))
    throw new Damage('a root is not in the base');
  const lineage = new Lineage<Stored>();
  for (let pages = [...new Set(roots)]; pages.length > 0; ) {
    for (const page of pages) unpack(page.bytes);
    for (const page of pages) page.hold();
    await Promise.all(pages.map((page) => page.fetch(Infinity)));
    for (const page of pages) lineage.add(page);
    const finer = new Set(pages.flatMap(({ content }) => [...(content?.finer.keys() ?? [])] as Stored[]));
    pages = [...finer].filter((page) => page.isBase && lineage.admits(page));
  }
  return [...lineage.members];
}

function materialOf(stored: Manifest['materials'][number], images: PagedImage[]): CheckedMaterial {
  const textures: CheckedMaterial['textures'] = {};
  for (const slot of TEXTURE_SLOTS) {
    const texture = stored.textures[slot];
    if (texture) textures[slot] = { ...texture, image: images[texture.image] };
  }
  return { ...stored, textures, clusterFlags: clusterFlagsOf(stored) };
}

/** A mesh's materials in a variant. Each has the flags that its clusters were formed by. */
function materialsIn(
  variant: string | undefined,
  { materials: own, variants }: Manifest['meshes'][number],
  all: CheckedMaterial[],
): CheckedMaterial[] {
  if (variants.some(({ materials }) => materials.length !== own.length))
    throw new Damage('a variant has another number of materials');
  const lists = [own, ...variants.map(({ materials }) => materials)];
  const chosen = variants.find(({ name }) => name === variant)?.materials ?? own;
  return chosen.map((number, i) => ({
    ...all[number],
    clusterFlags: commonFlagsOf(lists.map((list) => all[list[i]].clusterFlags)),
  }));
}

async function geometryOf(
  file: OpenFile,
  stored: Manifest['meshes'][number],
  materials: readonly CheckedMaterial[],
  unpack: (bytes: number) => void,
): Promise<Geometry> {
  const { positionStep, uvStep, droppedNormalBits, attributes, offset, bounds = emptyBounds() } = stored;
  if (
    summaryOf(materials).attributes & ~(attributes | ATTRIBUTE_TANGENT) ||
    materials.length > 1 !== !!(attributes & ATTRIBUTE_MATERIAL)
  )
    throw new Damage("a mesh's attributes do not suit its materials");
  const materialFlags = materials.map(({ clusterFlags }) => clusterFlags);
  const pages = new MeshPages(file, { positionStep, uvStep, droppedNormalBits, attributes, materialFlags });
  const roots: StoredGeometry[] = [];
  for (const links = linksIn(stored.roots); links.rest.length > 0; )
    roots.push(pages.pageAt({ ...links.geometryLink(), error: ROOT_ERROR }, Infinity));
  return {
    sourceTriangleCount: stored.sourceTriangles,
    drawnTriangleCount: stored.drawnTriangles,
    bounds,
    offset,
    sphere: sphereRound(bounds, offset),
    hasNormals: true,
    attributes,
    materials,
    exact: NO_CLUSTERS,
    linesAndPoints: NO_CLUSTERS,
    levels: undefined,
    lineAndPointLevels: undefined,
    pages: {
      base: await fetchBase(roots, unpack),
      sphere: stored.levelsSphere,
      exactClusterCount: stored.exactClusters,
      hasLinesOrPoints: stored.hasLinesOrPoints,
      isCrackedSolid: stored.isCrackedSolid,
    },
  };
}

async function imageOf(
  file: OpenFile,
  { root, ...size }: Manifest['images'][number],
  unpack: (bytes: number) => void,
): Promise<PagedImage> {
  const pages = new ImagePages(size);
  const tableTexels = Math.ceil(pages.count / IMAGE_TILE_SIDE ** 2) * IMAGE_TILE_SIDE ** 2;
  unpack(4 * tableTexels);
  const base = await fetchBase([new StoredTiles(file, linksIn(root).link(), pages, pages.count - 1)], unpack);
  return { ...size, base, pageCount: pages.count, texels: new Uint32Array(tableTexels).fill(ABSENT_PAGE) };
}

async function meshesOf(
  file: OpenFile,
  manifest: Manifest,
  variant: string | undefined,
  unpack: (bytes: number) => void,
): Promise<Geometry[]> {
  if (manifest.images.reduce((sum, size) => sum + new ImagePages(size).count, 0) > MAX_IMAGE_PAGES)
    throw new Damage(`its images have more than ${MAX_IMAGE_PAGES} pages`);
  const images = await Promise.all(manifest.images.map((stored) => imageOf(file, stored, unpack)));
  const materials = manifest.materials.map((stored) => materialOf(stored, images));
  // Meshes that share a list share its records on the GPU.
  const lists = new Map([['[[],[]]', NO_MATERIALS]]);
  return Promise.all(
    manifest.meshes.map((stored) => {
      const key = JSON.stringify([stored.materials, stored.variants]);
      const list = lists.get(key) ?? materialsIn(variant, stored, materials);
      lists.set(key, list);
      return geometryOf(file, stored, list, unpack);
    }),
  );
}

function treeOf({ parts }: Manifest, limits: Limits & Choices, report: FileReport): ContentsNode {
  const { timeSeconds, animationName } = limits;
  if (parts.length > limitOf(limits, 'maxParts')) throw report.error(beyond(limits, 'maxParts'));
  const path: ContentsNode[] = [];
  for (const { name, depth, transform, mesh, ...fittings } of parts) {
    if (depth > limitOf(limits, 'maxDepth')) throw report.error(beyond(limits, 'maxDepth'));
    path[depth] = {
      name,
      transform: transform && new Float64Array(transform),
      mesh,
      children: [],
      ...fittingsOf(fittings),
    };
    if (fittings.motion && timeSeconds !== undefined)
      path[depth].transform = transformAt(fittings.motion, timeSeconds, animationName);
    path[depth - 1]?.children.push(path[depth]);
  }
  return path[0];
}

function cameraOf(stored: Manifest['cameras'][number], index: number): ContentsCamera {
  const { type, extent, transform, far = Infinity, ...rest } = stored;
  const common = { ...rest, far, transform: new Float64Array(transform) };
  const camera: ContentsCamera =
    type === 'perspective' ? { ...common, type, fovYDegrees: extent } : { ...common, type, height: extent };
  try {
    if (toModelCamera(camera).view.every(Number.isFinite)) return camera;
  } catch (error) {
    if (!(error instanceof ZminError)) throw error;
  }
  throw new Damage(`cameras[${index}]: its numbers are impossible`);
}

async function open(
  ranges: ByteRanges,
  report: FileReport,
  limits: Limits & Choices,
  stop: AbortSignal,
): Promise<FileContents<Geometry> | undefined> {
  const { firstRetryMilliseconds = FIRST_RETRY_MILLISECONDS } = limits;
  const mayPass = (failure: Unreachable): boolean => failure instanceof Interrupted && !stop.aborted;
  const read = (start: number, end: number): Promise<Uint8Array> =>
    withRetries(
      () => ranges.read(start, end, { isFresh: true, signal: stop }),
      mayPass,
      firstRetryMilliseconds,
      OPENING_RETRIES,
    ).catch((cause: unknown) => {
      throw cause instanceof Unreachable ? report.error(cause.message, undefined, { cause }) : cause;
    });
  const cutShort = (length: number): Error =>
    report.error('the file is cut short', { place: `byte ${length}` });

  let [head] = await Promise.all([read(0, FIRST_REQUEST_BYTES), prepareDecoder()]);
  if (!hasSignature(head)) return undefined;
  const version = versionOf(head) ?? FORMAT_VERSION;
  if (version > FORMAT_VERSION) {
    const known = `this release of zmin reads up to version ${FORMAT_VERSION}`;
    throw report.error(`this is version ${version} of the .zmin format, and ${known}: upgrade zmin`);
  }
  if (head.length < HEADER_BYTES) throw cutShort(head.length);
  const header = await checked('the header', report, () => readHeader(head));
  const sections = sectionsOf(header);
  const { size = Infinity } = ranges;
  if (size < sections.numbers.start + sections.numbers.length) throw cutShort(size);

  const headBytes = sections.detail.start;
  if (headBytes > limitOf(limits, 'maxBytes')) throw report.error(beyond(limits, 'maxBytes'));
  if (head.length < headBytes) head = concatenate(Uint8Array, [head, await read(head.length, headBytes)]);
  if (head.length < headBytes) throw cutShort(head.length);

  const unpack = expansionGuard(headBytes, limits, report);
  const file = { queue: new PageQueue(ranges, head, report, firstRetryMilliseconds), report, sections };
  return checked('the manifest', report, async () => {
    const packed = head.subarray(HEADER_BYTES, sections.base.start);
    if (checksumOf(packed) !== header.manifestChecksum) throw new Damage('its checksum is wrong');
    unpack(header.manifestTextBytes);
    const manifest = readManifest(await inflate(packed, header.manifestTextBytes));
    checkChoices(limits, manifest, report);
    const root = treeOf(manifest, limits, report);
    return {
      meshes: await meshesOf(file, manifest, limits.variant, unpack),
      ...offersOf(manifest),
      root,
      cameras: manifest.cameras.map(cameraOf),
      baked: { manifest },
    };
  });
}

/** Resolves to nothing if the file is not a baked one. `stop` ends the opening, and has no say afterwards. */
export async function openBaked(
  ranges: ByteRanges,
  report: FileReport,
  limits: Limits & Choices,
  stop: AbortSignal,
): Promise<FileContents<Geometry> | undefined> {
  // The first request may turn into the download of the whole file, which then has to go on.
  const requests = new AbortController();
  const cancel = (): void => requests.abort(stop.reason);
  stop.throwIfAborted();
  stop.addEventListener('abort', cancel);
  const contents = await open(ranges, report, limits, requests.signal);
  if (contents) stop.removeEventListener('abort', cancel);
  return contents;
}
