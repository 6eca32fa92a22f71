import { type Camera, createRenderer, loadModel, type Mesh, type RenderOptions, type Scene } from 'zmin';
import { adapterOf, describeAdapter } from '../shared/adapter.ts';
import { DRAGON_URLS, detailOf } from '../shared/dragon-files.ts';
import { drawFrames, lookIn } from '../shared/frames.ts';
import { OrbitControls } from '../shared/orbit-controls.ts';
import { byId, showFailure, showStatus, startPage } from '../shared/page.ts';
import { showPanelAndStatistics } from '../shared/statistics.ts';
import { buildLevelsInSight } from './building.ts';
import { showCounters } from './counters.ts';
import { FOV_DEGREES, flown, HOME, radiansFlownIn, steppedBack } from './flight.ts';
import { createPanel, type Settings } from './settings.ts';
import { createStage, fillField, SKY_COLOR } from './stage.ts';

const LOOK = { cull: 'back', background: SKY_COLOR } as const;
/** Fog would hide what was culled far away, so it thins while culling is frozen. */
const FOG_DENSITY = { moving: 0.05, frozen: 0.012 };

async function start(): Promise<void> {
  const parameters = new URLSearchParams(location.search);
  const url = new URL(DRAGON_URLS[detailOf(parameters)], location.href);
  const canvas = byId('picture') as HTMLCanvasElement;
  const renderer = await createRenderer({ canvas, onError: showFailure });
  showStatus('busy', 'Loading the dragon…');
  const mesh = (await loadModel(url, { levelsOfDetail: false, creaseAngleDegrees: 180 })).mesh as Mesh;
  const scene = createStage(mesh);

  const isFlying = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  const settings: Settings = {
    look: lookIn(parameters),
    lodError: 1,
    colorBy: 'object',
    occlusion: true,
    isFrozen: false,
    isFlying,
  };
  let flightRadians = 0;
  let lastTime = performance.now();
  let cullingCamera: Camera | undefined;

  function frame(aspect: number): [Scene, RenderOptions] {
    const startTime = performance.now();
    if (settings.isFlying && !settings.isFrozen && mesh.hasLevels) {
      flightRadians += radiansFlownIn((startTime - lastTime) / 1000);
      requestFrame();
    }
    lastTime = startTime;

    const { look, lodError, colorBy, occlusion, isFrozen } = settings;
    const camera = flown(controls.camera(aspect), flightRadians);
    cullingCamera = isFrozen ? (cullingCamera ?? camera) : undefined;
    return [
      scene,
      {
        ...LOOK,
        // Shadows would show what frozen culling has left out.
        look: isFrozen ? 'plain' : look,
        ground: 'shadow',
        camera: isFrozen ? steppedBack(camera) : camera,
        cullingCamera,
        lodError,
        colorBy,
        cullingTests: { occlusion },
        fog:
          colorBy === 'object'
            ? { mode: 'exp', density: FOG_DENSITY[isFrozen ? 'frozen' : 'moving'] }
            : undefined,
      },
    ];
  }

  const requestFrame = drawFrames(canvas, renderer, {
    frame,
    showCounters: (stats) => showCounters(byId('counters'), stats),
  });
  const controls = new OrbitControls(canvas, {
    home: HOME,
    minDistance: 0.3,
    maxDistance: 120,
    fovDegrees: FOV_DEGREES,
    onChange: requestFrame,
  });
  const panel = createPanel(byId('panel'), settings, () => {
    flightRadians = 0;
    controls.reset();
  }).onChange(requestFrame);

  showPanelAndStatistics(panel);
  byId('adapter').textContent = describeAdapter(adapterOf(renderer.device));

  // One dragon is drawn exactly meanwhile. The whole field needs the levels.
  await buildLevelsInSight(mesh);
  fillField(scene, mesh);
  requestFrame();
}

void startPage(start);
