import {
  type CullingTests,
  type CullMode,
  type DepthCue,
  type Fog,
  RENDER_DEFAULTS,
  type RenderOptions,
  type Shading,
  type Style,
} from 'zmin';
import { type DragonDetail, detailOf } from '../shared/dragon-files.ts';
import { type Look, lookIn } from '../shared/frames.ts';

/** What the panel edits. Distances are in radii of the dragon. */
export interface Settings {
  detail: DragonDetail;
  dragonsPerSide: number;
  projection: 'perspective' | 'parallel';
  look: Look;
  style: Style;
  shading: Shading;
  lineWidthPixels: number;
  colors: { dragon: string; background: string; hasOwnLines: boolean; lines: string };
  fog: {
    mode: 'off' | NonNullable<Fog['mode']>;
    start: number;
    end: number;
    density: number;
    hasOwnColor: boolean;
    color: string;
  };
  depthCue: { mode: 'wire only' | 'on' | 'off'; minIntensity: number; maxIntensity: number };
  cull: CullMode;
  cullingTests: Required<CullingTests>;
}

/** The two sliders are free to cross, but the renderer needs the end beyond the start. */
const MIN_FOG_DEPTH = 0.001;

export function initialSettings(parameters: URLSearchParams): Settings {
  return {
    detail: detailOf(parameters),
    dragonsPerSide: 1,
    projection: 'perspective',
    look: lookIn(parameters),
    style: RENDER_DEFAULTS.style,
    shading: RENDER_DEFAULTS.shading,
    lineWidthPixels: RENDER_DEFAULTS.lineWidthPixels,
    colors: { dragon: '#7fd6b2', background: '#14161b', hasOwnLines: false, lines: '#ffc46b' },
    fog: { mode: 'off', start: 2.2, end: 3.4, density: 0.25, hasOwnColor: false, color: '#8fa3c4' },
    depthCue: { mode: 'wire only', minIntensity: 0.2, maxIntensity: 1 },
    cull: 'back',
    cullingTests: {
      objects: true,
      clusters: true,
      cones: true,
      outcodes: true,
      samples: true,
      occlusion: true,
    },
  };
}

function fogOf({ fog: { mode, start, end, density, ...tint } }: Settings): Fog | undefined {
  if (mode === 'off') return undefined;
  const color = tint.hasOwnColor ? tint.color : undefined;
  if (mode === 'linear') return { mode, color, start, end: Math.max(end, start + MIN_FOG_DEPTH) };
  return { mode, color, density };
}

export function isDepthCued({ style, depthCue: { mode } }: Settings): boolean {
  return mode === 'on' || (mode === 'wire only' && style === 'wire');
}

function depthCueOf(settings: Settings): DepthCue | false {
  const { minIntensity, maxIntensity } = settings.depthCue;
  return isDepthCued(settings) && { minIntensity: Math.min(minIntensity, maxIntensity), maxIntensity };
}

export function renderOptionsOf(settings: Settings): Omit<RenderOptions, 'camera'> {
  const { look, style, shading, lineWidthPixels, colors, cull, cullingTests } = settings;
  return {
    look,
    style,
    shading,
    lineWidthPixels,
    background: colors.background,
    lineColor: colors.hasOwnLines ? colors.lines : undefined,
    fog: fogOf(settings),
    depthCue: depthCueOf(settings),
    cull,
    cullingTests,
  };
}
