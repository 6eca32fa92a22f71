import { vec3d } from 'wgpu-matrix';
import { ZminError } from '../errors.ts';
import type { Size } from '../gpu/image.ts';
import type { Unit } from '../io/units.ts';
import { STYLES } from '../render/options/appearance-options.ts';
import { RENDER_DEFAULTS } from '../render/options/view-options.ts';
import { Scene } from '../scene/scene.ts';
import type { SceneNode } from '../scene/scene-node.ts';
import { type Bounds, emptyBounds, isEmpty } from '../viewing/bounds.ts';
import type { BuiltCamera } from '../viewing/camera.ts';
import { DEFAULT_FOV_Y_DEGREES } from '../viewing/fit-camera.ts';
import { mixed, RADIANS_PER_DEGREE, type Vector3 } from '../viewing/matrix.ts';
import { orbit } from '../viewing/motions.ts';
import { type Pose, poseFromAngles } from '../viewing/pose.ts';
import { orientationOf, type StandardView } from '../viewing/standard-views.ts';
import { readSettings, type SettingName, type Settings } from './attributes.ts';
import { orbitOf, viewpointBetween } from './camera-orbit.ts';
import { planeOf, type Section, sectionFacing } from './section.ts';
import type { Choice, KeptView } from './url-state.ts';
import {
  cameraAt,
  centredOn,
  fittedViewpoint,
  framing,
  orbitedViewpoint,
  type Viewpoint,
  withOtherProjection,
} from './viewpoint.ts';

/** `motion` is a change of the picture that more are likely to follow; `ruler` leaves the picture alone. */
export type Change = 'motion' | 'picture' | 'ruler';

/** The camera flies to where these put it. */
export const FLOWN: readonly SettingName[] = ['cameraOrbit', 'cameraTarget', 'fieldOfView'];
const PLACING: readonly SettingName[] = ['eye', 'target', 'up', 'view', 'fov', 'orthoHeight', ...FLOWN];
/** The nearest and the farthest that zooming goes, in diagonals of the model. */
const ZOOM_RANGE = [1e-6, 1e3];

/** All that a viewer shows: what the page's attributes say, under what the visitor has changed since. */
export class ViewState {
  scene = new Scene();
  /** Of the scene as it was loaded, so that hiding a part does not move the camera. */
  bounds: Bounds = emptyBounds();
  /** In CSS pixels. */
  size: Size = { width: 1, height: 1 };
  settings: Settings = {};
  selected: SceneNode | undefined;
  /** Rises with each change to the scene's nodes. */
  partsRevision = 0;
  /** The ends of the distance that is being measured. Undefined while none is. */
  ends: Vector3[] | undefined;
  /** The last place that was picked. */
  picked: Record<'point' | 'normal', Vector3> | undefined;

  readonly #attributes = new Map<SettingName, string>();
  readonly #onChange: (change: Change) => void;
  #choices = new Map<SettingName, string>();
  /** Until the visitor moves it, the camera is fitted anew to each size. */
  #moved: Viewpoint | undefined;
  /** How far the camera has turned by itself since it was placed. That is no part of a link. */
  #spinDegrees = 0;
  #flight: { from: Viewpoint; share: number } | undefined;
  #unreadable: ZminError | undefined;

  constructor(onChange: (change: Change) => void) {
    this.#onChange = onChange;
  }

  /** What is wrong with the attributes. The picture does without those. */
  get problem(): ZminError | undefined {
    return this.#unreadable ?? this.#home().problem;
  }

  get viewpoint(): Viewpoint {
    const [goal, flight, worldUp] = [this.#moved ?? this.#home().viewpoint, this.#flight, this.settings.up];
    if (flight)
      return viewpointBetween(flight.from, goal, flight.share ** 2 * (3 - 2 * flight.share), worldUp);
    return this.#spinDegrees === 0
      ? goal
      : { ...goal, pose: orbit(goal.pose, { azimuthDegrees: this.#spinDegrees, worldUp }) };
  }

  get isFlying(): boolean {
    return this.#flight !== undefined;
  }

  /** Of distances, if it is known. */
  get unit(): Unit | undefined {
    const declared = this.settings.unit ? [this.settings.unit] : this.scene.units;
    return declared.length === 1 ? declared[0] : undefined;
  }

  /** The camera is not put where `move` puts it, but flies there. */
  fly(move: () => void): void {
    const from = this.viewpoint;
    move();
    this.#flight = { from, share: 0 };
    this.#onChange('motion');
  }

  advanceFlight(share: number): void {
    if (!this.#flight) return;
    this.#flight.share += share;
    if (this.#flight.share >= 1) this.#flight = undefined;
    this.#onChange('motion');
  }

  spin(degrees: number): void {
    this.#spinDegrees += degrees;
    this.#onChange('motion');
  }

  get camera(): BuiltCamera {
    const { near, far } = this.settings;
    return cameraAt(this.viewpoint, this.scene.bounds, { aspect: this.#aspect, near, far });
  }

  get distanceRange(): number[] {
    const diagonal = isEmpty(this.bounds) ? 0 : vec3d.distance(this.bounds.min, this.bounds.max);
    // Far from the origin, the eye must still differ from the target by many bits.
    const least = 1e-10 * Math.hypot(...this.viewpoint.pose.target);
    return ZOOM_RANGE.map((share) => Math.max(share * (diagonal || 1), least));
  }

  get kept(): KeptView {
    return { viewpoint: this.#moved, choices: this.#choices };
  }

  set kept({ viewpoint, choices }: KeptView) {
    this.#stand(viewpoint);
    this.#choices = new Map(choices);
    this.#reread('picture');
  }

  /** The page has the last word over what the visitor chose. */
  setAttribute(name: SettingName, text: string | null): void {
    if (text === null) this.#attributes.delete(name);
    else this.#attributes.set(name, text);
    this.#choices.delete(name);
    if (PLACING.includes(name)) this.#stand(undefined);
    this.#reread('picture');
  }

  choose(name: Choice, text: string, change: Change = 'picture'): void {
    this.#choices.set(name, text);
    if (PLACING.includes(name)) this.#stand(undefined);
    this.#reread(change);
  }

  /** What was placed for an earlier model means nothing for this one. The first keeps the view of a link. */
  show(scene: Scene, keepsView = false): void {
    if (!isEmpty(this.bounds) && !keepsView) {
      this.#stand(undefined);
      this.#choices.delete('section');
    }
    this.scene = scene;
    this.bounds = scene.bounds;
    this.selected = this.picked = undefined;
    this.ends &&= [];
    this.#reread('picture');
  }

  /** An oblique view stays so only while it is not turned. */
  moveTo(pose: Pose): void {
    const { viewpoint } = this;
    const [before, after] = [viewpoint.pose, pose].map(({ eye, target }) => vec3d.subtract(eye, target));
    const hasTurned = vec3d.length(vec3d.cross(before, after)) > 1e-6 * Math.abs(vec3d.dot(before, after));
    this.#place({ ...viewpoint, pose, depthScale: hasTurned ? 0 : viewpoint.depthScale }, 'motion');
  }

  /** Keeps the projection, but for an oblique view, which is parallel. */
  lookFrom(view: StandardView): void {
    const { isParallel, fovYDegrees } = this.viewpoint;
    const fov = isParallel || orientationOf(view, [0, 1, 0]).depthScale > 0 ? undefined : fovYDegrees;
    this.#place(fittedViewpoint({ size: this.size, view, fov, up: this.settings.up }, this.bounds));
  }

  switchProjection(): void {
    this.#place(withOtherProjection(this.viewpoint, this.settings.fov ?? DEFAULT_FOV_Y_DEGREES));
  }

  pivotAbout(point: Vector3): void {
    this.#place(centredOn(this.viewpoint, point));
  }

  /** Looks at a point of the surface from outside it, and from as far as now. */
  face(point: Vector3, normal: Vector3): void {
    const { viewpoint, settings } = this;
    const distance = vec3d.distance(viewpoint.pose.eye, viewpoint.pose.target);
    const { theta, phi } = orbitOf({ eye: normal, target: [0, 0, 0], up: viewpoint.pose.up }, settings.up);
    const [azimuthDegrees, elevationDegrees] = [theta, Math.PI / 2 - phi].map(
      (radians) => radians / RADIANS_PER_DEGREE,
    );
    this.#place({
      ...viewpoint,
      pose: poseFromAngles({ azimuthDegrees, elevationDegrees, distance, target: point, up: settings.up }),
    });
  }

  /** Fits the selected part, or else all that is visible. */
  fitSelection(): void {
    const { bounds } = this.selected ?? this.scene;
    if (!isEmpty(bounds)) this.#place(framing(this.viewpoint, bounds, this.#aspect));
  }

  resetCamera(): void {
    this.#place(undefined);
  }

  stepStyle(step: 1 | -1): void {
    const index = STYLES.indexOf(this.settings.style ?? RENDER_DEFAULTS.style);
    this.choose('style', STYLES[(index + step + STYLES.length) % STYLES.length]);
  }

  cut(section: Section | undefined, change?: Change): void {
    this.choose('section', section ? planeOf(section, this.bounds).join(',') : '', change);
  }

  /** Through the middle, so that the cut faces the eye. Left out, the axis is the nearest to the line of sight. */
  cutAcross(axis?: number): void {
    const { eye, target } = this.viewpoint.pose;
    this.cut(sectionFacing(mixed(eye, 1, target, -1), axis));
  }

  switchSection(): void {
    if (this.settings.section) this.cut(undefined);
    else this.cutAcross();
  }

  select(node: SceneNode | undefined): void {
    if (node === this.selected) return;
    if (this.selected) this.selected.highlighted = false;
    if (node) node.highlighted = true;
    this.selected = node;
    this.changeParts();
  }

  switchVisibility(node: SceneNode): void {
    node.visible = !node.visible;
    this.changeParts();
  }

  showAllParts(): void {
    const nodes = this.scene.children;
    for (const node of nodes) {
      if (!node.visible) node.visible = true;
      for (const child of node.children) nodes.push(child);
    }
    this.changeParts();
  }

  /** After a change to the scene's nodes. */
  changeParts(): void {
    this.partsRevision++;
    this.#onChange('picture');
  }

  setMeasuring(isMeasuring: boolean): void {
    this.ends = isMeasuring ? (this.ends ?? []) : undefined;
    this.#onChange('ruler');
  }

  /** A third end begins a new distance. */
  addEnd(point: Vector3): void {
    this.ends = this.ends?.length === 1 ? [...this.ends, point] : [point];
    this.#onChange('ruler');
  }

  get #aspect(): number {
    return this.size.width / this.size.height;
  }

  #home(): { viewpoint: Viewpoint; problem?: ZminError } {
    const { size, bounds } = this;
    try {
      const { cameraOrbit, ...flags } = { ...this.settings, size };
      return {
        viewpoint: cameraOrbit
          ? orbitedViewpoint(flags, cameraOrbit, bounds)
          : fittedViewpoint(flags, bounds),
      };
    } catch (problem) {
      if (!(problem instanceof ZminError)) throw problem;
      return { viewpoint: fittedViewpoint({ size }, emptyBounds()), problem };
    }
  }

  #place(viewpoint: Viewpoint | undefined, change: Change = 'picture'): void {
    this.#stand(viewpoint);
    this.#onChange(change);
  }

  #stand(viewpoint: Viewpoint | undefined): void {
    [this.#moved, this.#spinDegrees, this.#flight] = [viewpoint, 0, undefined];
  }

  #reread(change: Change): void {
    const { settings, problem } = readSettings(new Map([...this.#attributes, ...this.#choices]));
    this.settings = settings;
    this.#unreadable = problem;
    this.#onChange(change);
  }
}
