// One run of `zmin render`. A subject is read while the one before is drawn, and a picture is drawn while the one before
// is written.

import { ZminError } from '../errors.ts';
import type { Environment } from '../mesh/environment.ts';
import type { PictureOrder } from '../render/capture/capture-tile.ts';
import { type PictureRegion, regionOf } from '../render/capture/region.ts';
import { type Tile, tilesOf } from '../render/capture/tiles.ts';
import { limitsOf, lookOf, memoryBudgetBytesOf } from '../render/options/flags.ts';
import { isStudio } from '../render/options/studio-options.ts';
import { emptyBounds } from '../viewing/bounds.ts';
import type { Camera } from '../viewing/camera.ts';
import { writeNerf } from '../viewing/camera-files/nerf.ts';
import { type Backend, openBackend } from './backends.ts';
import { CocoWriter, linkTo } from './coco-writer.ts';
import { Drafts } from './drafts.ts';
import { checkPaths, refuseOverwriting, WriteFailure } from './files.ts';
import { loadModels } from './load-models.ts';
import type { LoadedModels, LoadOrder } from './load-worker.ts';
import { PageRenderer } from './page-renderer.ts';
import { mapsOf, writePicture } from './picture-files.ts';
import type { RenderFlags } from './render-flags.ts';
import { Progress, report, showProgress } from './report.ts';
import { outputsOf, type Shot, type Shots, type Subject } from './shots.ts';
import { Staging } from './staging.ts';
import type { Viewpoint } from './viewpoints.ts';

/** Beside the one that is being written. More would only take memory. */
const TILES_AHEAD = 2;
const MAX_PIXELS_AHEAD = 1 << 22;
const LIST_TIMEOUT_SECONDS = 600;

export interface RunPlan {
  flags: RenderFlags;
  shots: Shots;
  viewpoints: Viewpoint[];
  environment: Environment | undefined;
  /** Files that no output may replace. */
  inputs: string[];
  /** Empty for a run in bulk. */
  outputs: string[];
}

/** What a run has to say. */
export interface Outcome {
  warnings: string[];
  differences: string[];
  /** Why subjects were left out. */
  failures: string[];
}

/** Starts each piece of work so many places before its turn. */
function* startedAhead<Result>(
  work: Iterator<Promise<Result>>,
  ahead: number,
): Generator<Promise<Result>, void> {
  const started: Promise<Result>[] = [];
  for (let next = work.next(); !next.done; next = work.next()) {
    // Its turn may never come.
    next.value.catch(() => {});
    if (started.push(next.value) > ahead) yield started.shift() as Promise<Result>;
  }
  yield* started;
}

export class RenderRun {
  readonly #plan: RunPlan;
  readonly #outcome: Outcome = { warnings: [], differences: [], failures: [] };
  readonly #notes = new Set<string>();
  readonly #progress: Progress;
  readonly #timeoutSeconds: number | undefined;
  #backend!: Promise<Backend>;
  #renderer: Promise<PageRenderer> | undefined;
  #coco: { writer: CocoWriter; drafts: Drafts } | undefined;
  #awaited: Subject | undefined;

  constructor(plan: RunPlan) {
    this.#plan = plan;
    this.#progress = new Progress(plan.shots.count, plan.shots.isBulk);
    this.#timeoutSeconds =
      plan.flags.timeout ?? (plan.flags.list === undefined ? undefined : LIST_TIMEOUT_SECONDS);
  }

  async run(): Promise<Outcome> {
    try {
      await Drafts.publishAfter((drafts) => this.#drawAll(drafts));
    } finally {
      await this.#close();
    }
    return { ...this.#outcome, warnings: [...this.#outcome.warnings, ...this.#notes] };
  }

  async #drawAll(drafts: Drafts): Promise<void> {
    const { shots } = this.#plan;
    const subjects = shots.due();
    let next = this.#startLoading(subjects);
    while (next) {
      const { subject, loading } = next;
      this.#awaited = subject;
      // A bad model is reported first, even where there is no browser either.
      this.#open().catch(() => {});
      const loaded = await loading;
      next = this.#startLoading(subjects);
      if (!(loaded instanceof Error)) {
        showProgress('Waiting for the renderer');
        await this.#open();
      }
      try {
        if (loaded instanceof Error) throw loaded;
        await drafts.part((own) => this.#drawSubject(subject, loaded, own, drafts), shots.isBulk);
      } catch (error) {
        if (shots.subjectCount === 1 || !(error instanceof ZminError) || error instanceof WriteFailure)
          throw error;
        this.#say(
          'failures',
          loaded instanceof Error ? error.message : `${subject.paths[0]}: ${error.message}`,
        );
        // It may have lost its device, or still be at work.
        if (!(loaded instanceof Error)) await this.#close();
      }
    }
    this.#endAnnotations();
  }

  #startLoading(
    subjects: Iterator<Subject>,
  ): { subject: Subject; loading: Promise<LoadedModels | Error> } | undefined {
    const { value: subject, done } = subjects.next();
    if (done) return undefined;
    const { flags, shots, inputs } = this.#plan;
    if (shots.isBulk)
      checkPaths(
        inputs,
        outputsOf(subject),
        subject.shots.flatMap(({ files }: Shot) => files.reference ?? []),
      );
    // The shadows of one pass are drawn exactly in less time than levels take to build.
    const order: LoadOrder = {
      paths: subject.paths,
      flags,
      wants: flags.lodError > 0 || (isStudio(flags) && flags.passes !== 1) ? 'levels' : 'meshes',
      isForStudio: isStudio(flags),
    };
    const onProgress = (text: string): unknown => subject === this.#awaited && showProgress(text);
    const loading = loadModels(order, onProgress, this.#timeoutSeconds).then((loaded) => {
      refuseOverwriting(
        [...loaded.namedFiles, ...(shots.isBulk ? subject.paths : [])],
        shots.isBulk ? outputsOf(subject) : this.#plan.outputs,
      );
      return loaded;
    });
    return { subject, loading: loading.catch((error) => error) };
  }

  #open(): Promise<PageRenderer> {
    const { flags, viewpoints, environment } = this.#plan;
    if (!this.#renderer) {
      const options = { ...this.#optionsOf(viewpoints[0].cameraFor(emptyBounds())), environment };
      this.#backend = openBackend(flags, (note) => this.#notes.add(note));
      this.#renderer = this.#backend.then((backend) =>
        PageRenderer.open(backend, options, memoryBudgetBytesOf(flags)),
      );
    }
    return this.#renderer;
  }

  async #close(): Promise<void> {
    if (this.#renderer)
      await this.#backend.then(
        ({ close }) => close(),
        () => {},
      );
    this.#renderer = undefined;
  }

  #optionsOf(camera: Camera): PictureOrder['options'] {
    const { flags } = this.#plan;
    // Occlusion culling goes by the frame before. Without a similar one, its shaders would be compiled for nothing.
    return { camera, ...lookOf(flags), cullingTests: flags.turntable ? {} : { occlusion: false } };
  }

  async #drawSubject(
    subject: Subject,
    { models, warnings }: LoadedModels,
    drafts: Drafts,
    runDrafts: Drafts,
  ): Promise<void> {
    const { flags, shots, viewpoints } = this.#plan;
    for (const warning of warnings) this.#say('warnings', warning);
    const staging = new Staging(models, subject, shots.subjectCount);
    const renderer = await this.#open();
    await this.#inTime(renderer.show(models, limitsOf(flags)));

    if (subject.savedCameras) {
      const { path, images } = subject.savedCameras;
      const cameras = images().map((image, i) => ({
        ...viewpoints[i],
        image: linkTo(image, path),
        camera: staging.cameraOf(viewpoints[i]),
      }));
      await drafts.part(async (own) => own.open(path).write(Buffer.from(writeNerf(cameras))), shots.isBulk);
    }

    const tilesFor = ({ viewpoint }: Shot): Tile[][] =>
      tilesOf(viewpoint.size, flags.samples, flags.tile, isStudio(flags));
    const optionsOf = this.#optionsOf.bind(this);
    function* drawings(): Generator<Promise<PictureRegion>> {
      for (const shot of subject.shots) {
        const { size, distortion } = shot.viewpoint;
        const options = optionsOf(staging.cameraOf(shot.viewpoint));
        const order = { size, options, distortion, maps: mapsOf(shot), measuresUnhidden: !!shot.annotations };
        for (const tile of tilesFor(shot).flat())
          yield renderer.draw(order, tile, staging.placementsOf(shot.viewpoint));
      }
    }
    const isSmall = subject.shots.every(
      ({ viewpoint: { size } }) => size.width * size.height <= MAX_PIXELS_AHEAD,
    );
    const regions = startedAhead(drawings(), isSmall ? TILES_AHEAD : 0);

    for (const shot of subject.shots) {
      const bands = this.#bandsOf(shot, tilesFor(shot), regions);
      const { difference, annotations } = await drafts.part(
        (own) => writePicture(bands, shot, flags, staging.objectCountOf(shot.viewpoint), own),
        shots.isBulk,
      );
      if (difference) this.#say('differences', difference);
      if (!shot.annotations) continue;
      if (this.#coco?.writer.path !== shot.annotations) this.#endAnnotations();
      if (!this.#coco) {
        const own = runDrafts.child();
        this.#coco = { writer: new CocoWriter(shot.annotations, own.open(shot.annotations)), drafts: own };
      }
      const id = (shots.subjectCount === 1 ? shot.viewpoint.number : undefined) ?? shot.index + 1;
      this.#coco.writer.add(shot, id, annotations, (object) => staging.categoryOf(shot.viewpoint, object));
    }
  }

  async *#bandsOf(
    shot: Shot,
    tiles: Tile[][],
    regions: Iterator<Promise<PictureRegion>>,
  ): AsyncIterable<PictureRegion> {
    const title = this.#progress.next(shot.name);
    const count = tiles.length * tiles[0].length;
    for (const [y, row] of tiles.entries()) {
      const band: PictureRegion[] = [];
      for (const x of row.keys()) {
        showProgress(count > 1 ? `${title}, tile ${y * row.length + x + 1} of ${count}` : title);
        band.push(await this.#inTime(regions.next().value));
      }
      yield regionOf({ ...row[0].kept, width: shot.viewpoint.size.width }, band.splice(0));
    }
  }

  #inTime<Result>(work: Promise<Result>): Promise<Result> {
    const seconds = this.#timeoutSeconds;
    return new Promise((resolve, reject) => {
      const timer =
        seconds &&
        setTimeout(
          () => reject(new ZminError('limit', `drawing took over ${seconds} s: see --timeout`)),
          1000 * seconds,
        );
      work.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  #endAnnotations(): void {
    this.#coco?.writer.end();
    if (this.#plan.shots.isBulk) this.#coco?.drafts.publish();
    this.#coco = undefined;
  }

  /** A run that may take days says it at once. Any other waits for its end, so that a failure is one line. */
  #say(kind: keyof Outcome, line: string): void {
    if (!this.#plan.shots.isBulk) return void this.#outcome[kind].push(line);
    report(kind === 'warnings' ? `warning: ${line}` : line);
    if (kind !== 'warnings') this.#outcome[kind] = [''];
  }
}
