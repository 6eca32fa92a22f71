// One pass of the studio look: shadows from new directions, shading in linear light, and the mean of the passes so
// far. This code is downloaded with the first frame that has the look.

import { vec3d } from 'wgpu-matrix';
import viewShader from '../../../shaders/common/view.wgsl';
import { show } from '../../../shaders/composite/compose.wgsl';
import { accumulate, clearOverlay, develop } from '../../../shaders/studio/develop.wgsl';
import { lightCaps } from '../../../shaders/studio/light-caps.wgsl';
import { lightSurfaces } from '../../../shaders/studio/light-surfaces.wgsl';
import { lightSurroundings } from '../../../shaders/studio/light-surroundings.wgsl';
import studioShader from '../../../shaders/studio/studio.wgsl';
import toneShader from '../../../shaders/studio/tone-mapping.wgsl';
import type { Image } from '../../gpu/image.ts';
import { OVER } from '../../gpu/recorder.ts';
import type { Environment } from '../../mesh/environment.ts';
import { linearColor, type Rgba } from '../../scene/color.ts';
import type { SceneChanges } from '../../scene/scene.ts';
import { type Bounds, isEmpty, rangeOver } from '../../viewing/bounds.ts';
import { mixed, scaled, sineAndCosine, unit, type Vector3 } from '../../viewing/matrix.ts';
import type { SampleGrid } from '../../viewing/sample-grid.ts';
import { frontFor } from '../../viewing/standard-views.ts';
import type { PlacedLayer } from '../composite.ts';
import { type StudioSettings, shadowSideOf } from '../options/studio-options.ts';
import type { Sections } from '../overlay/caps.ts';
import type { Passes } from '../passes.ts';
import type { VisibilityBuffer } from '../raster.ts';
import { type Look, type Overlays, type Shading, shadeOverlays, surfaceArguments } from '../shade.ts';
import { createView, type View } from '../view.ts';
import { drawVisibility } from '../visibility.ts';
import { defaultEnvironment } from './default-environment.ts';
import { EnvironmentTables } from './environment-tables.ts';
import { type LightDirection, radicalInverse } from './light-directions.ts';
import { cosineBetween as dot } from './panorama.ts';
import { camerasAt, cascadesFor, slicesOf } from './shadow-cameras.ts';
import { atlasLayoutFor, drawShadows, type ShadowOrder, type ShadowPlan } from './shadows.ts';

const { Studio } = studioShader.structs;
const { DIRECTION_COUNT } = studioShader.constants;
const { SUBPIXELS } = viewShader.constants;
const { TONE_NEUTRAL, TONE_AGX, TONE_ACES, TONE_NONE } = toneShader.constants;
const TONE_MAPPINGS = { neutral: TONE_NEUTRAL, agx: TONE_AGX, aces: TONE_ACES, none: TONE_NONE };
/** The ground's shadow has faded out this many times as far from the middle as the scene's corners are. */
const GROUND_REACH = 3;

/** The lattice of light directions is ordered in base 2, and must not keep step with these. */
const SAMPLE_BASES = [3, 5];
/** Taps crowd towards the middle of a cone, so it must reach well into its neighbours. */
const SKY_OVERLAP = 1.6;
const MAX_BACKDROP_SIDE = 2048;

/** From the pixel's centre, in whole subpixels. It is Halton's sequence, shifted to start at the centre. */
function jitterOf(pass: number, bases: number[]): number[] {
  return bases.map(
    (base) => Math.round(SUBPIXELS * (((radicalInverse(pass, base) + 0.5) % 1) - 0.5)) / SUBPIXELS,
  );
}

export function jittered(grid: SampleGrid, pass: number): SampleGrid {
  const [x, y] = jitterOf(pass, SAMPLE_BASES);
  return { ...grid, firstSample: [grid.firstSample[0] + x, grid.firstSample[1] + y] };
}

/** The environment's x, y and z in the world. Its front lies where that of the standard views does. */
function environmentAxes({ worldUp: up, environmentRotationDegrees = 0 }: StudioSettings): Vector3[] {
  const front = frontFor(up);
  const right = unit(vec3d.cross(up, front));
  const [sine, cosine] = sineAndCosine(environmentRotationDegrees);
  return [mixed(right, cosine, front, -sine), up, mixed(right, sine, front, cosine)];
}

interface Ground {
  centre: Vector3;
  radius: number;
  /** Of the scene above it. */
  height: number;
}

function groundOf({ bounds, worldUp: up }: StudioSettings): Ground {
  const middle = mixed(bounds.min, 0.5, bounds.max, 0.5);
  const [bottom, top] = rangeOver(bounds, [...up, 0]);
  const centre = mixed(middle, 1, up, bottom - dot(middle, up));
  return {
    centre,
    height: top - bottom,
    radius: (GROUND_REACH * vec3d.distance(bounds.min, bounds.max)) / 2,
  };
}

function boundsWith({ min, max }: Bounds, { centre, radius }: Ground, up: Vector3): Bounds {
  const reach = (axis: number): number => radius * Math.sqrt(Math.max(1 - up[axis] ** 2, 0));
  return {
    min: min.map((least, axis) => Math.min(least, centre[axis] - reach(axis))) as Vector3,
    max: max.map((most, axis) => Math.max(most, centre[axis] + reach(axis))) as Vector3,
  };
}

function linearPremultiplied(color: Rgba): number[] {
  return scaled([...linearColor(color), 1], color[3]);
}

const environmentNumbers = new WeakMap<Environment, number>();
let environmentCount = 0;

function tablesOf({ resources: { memory } }: Passes, environment: Environment): EnvironmentTables {
  if (!environmentNumbers.has(environment)) environmentNumbers.set(environment, environmentCount++);
  const key = environmentNumbers.get(environment) as number;
  return memory.own('environment', key, () => new EnvironmentTables(memory.device, environment));
}

/** `directions` are in the world. */
function planShadows(
  view: View,
  { settings }: Look,
  studio: StudioSettings,
  directions: (LightDirection | undefined)[],
  pass: number,
  ground: Ground | undefined,
): ShadowPlan {
  const lightCount = DIRECTION_COUNT + settings.lighting.lights.length;
  const { bounds, worldUp } = studio;
  const { clipSpace, grid } = view;
  if (!hasExtent(bounds)) return { orders: [], layout: atlasLayoutFor(0, shadowSideOf(grid)), lightCount };
  const slices = slicesOf(clipSpace, bounds, ground ? boundsWith(bounds, ground, worldUp) : bounds);
  const ofLights = (side: number): ShadowOrder[] =>
    settings.lighting.lights.flatMap((light, i) => {
      const place = light.place.slice(0, 3) as Vector3;
      const cameras =
        light.place[3] === 0
          ? cascadesFor(place, slices, bounds, side)
          : camerasAt(mixed(place, 1, clipSpace.origin, 1), light, bounds, side);
      return cameras.map((camera) => ({ ...camera, side, light: DIRECTION_COUNT + i }));
    });

  // The same in every pass, so that the atlas is kept.
  const mapCount = DIRECTION_COUNT * slices.length + ofLights(shadowSideOf(grid)).length;
  const layout = atlasLayoutFor(mapCount, shadowSideOf(grid));
  const ofEnvironment = directions.flatMap((direction, light) => {
    // The sky's shadows are soft. So should the key's be while they stand for all of its passes.
    const side = light === 0 && pass > 0 ? layout.side : layout.side / 2;
    return direction
      ? cascadesFor(direction.toward, slices, bounds, side).map((camera) => ({ ...camera, side, light }))
      : [];
  });
  return { orders: [...ofEnvironment, ...ofLights(layout.side)], layout, lightCount };
}

/** Glass may show any part of the picture, so each tile draws all of it. */
function backdropView({ resources }: Passes, view: View, pass: number): View {
  const { pictureWidth, pictureHeight } = view.grid;
  const scale = Math.min(MAX_BACKDROP_SIDE / Math.max(pictureWidth, pictureHeight), 1);
  const [width, height] = [pictureWidth, pictureHeight].map((side) => Math.ceil(scale * side));
  const grid = jittered(
    { width, height, pictureWidth: width, pictureHeight: height, firstSample: [0.5, 0.5] },
    pass,
  );
  return createView(view.memory.arena('backdrop', grid), resources.residency, {
    ...view,
    grid,
    inkWidthPixels: 0,
  });
}

/** The scene as the studio look draws it. */
export function withTwins(changes: SceneChanges): SceneChanges {
  const slots = new Map(changes.slots);
  for (const [slot, state] of slots)
    if (state?.mesh.twin?.mesh) slots.set(slot, { ...state, mesh: state.mesh.twin.mesh });
  return { ...changes, slots };
}

function hasExtent(bounds: Bounds): boolean {
  const size = vec3d.distance(bounds.min, bounds.max);
  return !isEmpty(bounds) && size > 0 && size < Infinity;
}

/** Draws the pass's shadows, and returns how to shade by them. It comes before the view's own culling. */
export function lightPass(
  passes: Passes,
  view: View,
  look: Look,
  studio: StudioSettings,
  { pass, verdict }: PlacedLayer,
  output: Image,
): Shading {
  const { memory, grid, clipSpace } = view;
  const { settings, lighting, fades: FADES } = look;
  const { bounds } = studio;
  const { studioLight: strength, lights } = settings.lighting;
  const tables = tablesOf(passes, studio.environment ?? defaultEnvironment());
  const axes = environmentAxes(studio);
  const inWorld = ([x, y, z]: Vector3): Vector3 => mixed(mixed(axes[0], x, axes[1], y), 1, axes[2], z);
  const { key, sky } = tables.directionsFor(studio.passes);
  const directions = [key[pass], sky[pass - 1]].map((direction) =>
    direction && strength > 0
      ? { toward: inWorld(direction.toward), light: scaled(direction.light, studio.passes) }
      : undefined,
  );
  const ground = studio.ground === 'shadow' && hasExtent(bounds) ? groundOf(studio) : undefined;

  const plan = planShadows(view, look, studio, directions, pass, ground);
  const { orders, layout } = plan;
  const shadows = drawShadows(
    passes,
    view,
    plan,
    {
      jitter: jitterOf(pass, [7, 11]),
      solidOpacity: Math.max((radicalInverse(pass, 13) + 0.5) % 1, 1 / SUBPIXELS),
    },
    verdict,
  );
  const groundCentre = mixed(ground?.centre ?? clipSpace.origin, 1, clipSpace.origin, -1);
  const buffer = memory.uniform(Studio, {
    environmentFromWorld: axes.flatMap((axis) => [...axis, 0]),
    directions: directions.flatMap((direction) => [...(direction?.toward ?? [0, 0, 0]), 0]),
    weights: directions.flatMap((direction) => [...(direction?.light ?? [0, 0, 0]), 0]),
    ground: [...studio.worldUp, -dot(groundCentre, studio.worldUp)],
    groundDisc: [...groundCentre, ground?.radius ?? 0],
    ...(ground && {
      sceneCentre: mixed(mixed(bounds.min, 0.5, bounds.max, 0.5), 1, clipSpace.origin, -1),
      sceneReach: mixed(bounds.max, 0.5, bounds.min, -0.5),
      sceneHeight: ground.height,
      skySpread: SKY_OVERLAP * Math.sqrt(4 / Math.max(sky.length, 1)),
    }),
    background: linearPremultiplied(settings.background),
    fogColor: settings.fog?.hasOwnColor ? linearPremultiplied(settings.fog.color) : [0, 0, 0, 0],
    jitter: jitterOf(pass, SAMPLE_BASES),
    strength,
    exposure: 2 ** (studio.exposure ?? 0),
    passNumber: pass,
    passCount: studio.passes,
    atlasTexel: [layout.columns, layout.rows].map((count) => 1 / (count * layout.side)),
  });
  memory.device.queue.writeBuffer(buffer, Studio.fields.maps.offset, shadows.maps);

  const { totals } = view;
  const DEVELOPS = studio.passes === 1 && totals.seeThroughObjects === 0;
  const TONE_MAPPING = TONE_MAPPINGS[studio.toneMapping ?? 'neutral'];
  const lit = { view, look, lighting, studio: buffer, ...shadows.bindings, ...tables.bindings };
  const withMany = orders.filter(({ light }, i) => orders[i + 1]?.light === light);
  const light = {
    FADES,
    HAS_LIGHTS: lights.length > 0,
    SHOWS_ENVIRONMENT: !!studio.showEnvironment,
    IS_FIRST_PASS: pass === 0,
    DEVELOPS,
    TONE_MAPPING: DEVELOPS ? TONE_MAPPING : TONE_NONE,
    HAS_CASCADES: withMany.some(({ light }) => light < DIRECTION_COUNT),
    HAS_LIGHTS_OF_MANY_MAPS: withMany.some(({ light }) => light >= DIRECTION_COUNT),
  };

  /** A peel is given what lies behind its glass, if it has any. */
  function shadeInto(
    image: Image,
    visibility: VisibilityBuffer,
    peel?: { backdrop: Image | undefined },
  ): void {
    const { reads, writes, constants } = surfaceArguments(passes, visibility, look);
    const SHOWS_ENVIRONMENT = light.SHOWS_ENVIRONMENT && !peel;
    passes.draw(image, lightSurroundings, {
      reads: { ...lit, view: visibility.view, visibility },
      constants: { ...light, SHOWS_ENVIRONMENT, HAS_GROUND: !!ground && !peel },
    });
    passes.draw(image, lightSurfaces, {
      reads: { ...lit, ...reads, behindGlass: peel?.backdrop?.view },
      writes,
      constants: {
        ...constants,
        ...light,
        SHOWS_ENVIRONMENT: SHOWS_ENVIRONMENT && FADES,
        SEES_THROUGH: !!peel,
        HAS_FINISH: totals.objectsWithFinish > 0,
        HAS_FINISH_TEXTURES: totals.objectsWithFinishTextures > 0,
        HAS_CLEARCOAT: totals.objectsWithClearcoat > 0,
        HAS_SHEEN: totals.objectsWithSheen > 0,
        HAS_TRANSMISSION: !!peel?.backdrop,
      },
    });
  }

  const whole = totals.objectsWithTransmission > 0 ? backdropView(passes, view, pass) : undefined;
  const backdrop = whole?.memory.image('backdrop', whole.grid, 'rgba16float');
  if (whole && backdrop) shadeInto(backdrop, drawVisibility(passes, whole));
  const first = DEVELOPS ? output : memory.image('first pass', grid, 'rgba16float');
  const radiance = pass === 0 ? first : memory.image('later pass', grid, 'rgba16float');

  return {
    shadowsFrom: shadows.keptFrom,
    peelFormat: 'rgba16float',

    shadeSurfaces(visibility: VisibilityBuffer, peel?: Image): void {
      shadeInto(peel ?? radiance, visibility, peel && { backdrop });
    },

    shadeCaps(visibility: VisibilityBuffer, sections: Sections): void {
      passes.draw(radiance, lightCaps, {
        reads: { ...lit, visibility, sections, caps: sections.caps },
        constants: {
          ...light,
          HAS_MATERIALS: false,
          HAS_CLEARCOAT: false,
          HAS_SHEEN: false,
          IS_HATCHED: settings.drawing.cap === 'hatched',
        },
      });
    },

    shadeOverlays(visibility: VisibilityBuffer, { peels, ...overlays }: Overlays): void {
      if (DEVELOPS) {
        shadeOverlays(passes, visibility, look, { ...overlays, peels }, output);
        return;
      }
      if (peels) passes.draw(radiance, show, { reads: { image: peels.view }, output: { blend: OVER } });
      const hasOverlay = settings.usesInk || view.totals.highlightedObjects > 0;
      const overlay = hasOverlay ? memory.image('overlay', grid, 'rgba8unorm') : undefined;
      if (overlay && pass === 0) {
        passes.draw(overlay, clearOverlay, {});
        shadeOverlays(passes, visibility, look, { ...overlays, peels: undefined }, overlay);
      }

      // The first pass reads no sum.
      const size = pass === 0 ? { width: 1, height: 1 } : grid;
      const [sum, earlierSum] = [pass, pass + 1].map((turn) =>
        memory.image(pass === 0 ? 'no sum' : `sum ${turn % 2}`, size, 'rgba32uint'),
      );
      if (pass > 0)
        passes.draw(sum, accumulate, {
          reads: { studio: buffer, radiance: radiance.view, laterPasses: earlierSum.view },
        });
      passes.draw(output, develop, {
        reads: { studio: buffer, radiance: first.view, laterPasses: sum.view, overlay: overlay?.view },
        constants: { IS_FIRST_PASS: pass === 0, HAS_OVERLAY: hasOverlay, TONE_MAPPING },
      });
    },
  };
}
