import GUI from 'lil-gui';
import { mat4d } from 'wgpu-matrix';
import {
  type Camera,
  createRenderer,
  type FrameStats,
  loadModel,
  lookAt,
  orthographic,
  type RenderOptions,
  Scene,
  type View,
} from 'zmin';
import { poseFromAngles } from 'zmin/viewing';
import { adapterOf, describeAdapter } from '../shared/adapter.ts';
import { drawFrames, lookIn } from '../shared/frames.ts';
import { OrbitControls } from '../shared/orbit-controls.ts';
import { byId, element, showFailure, showStatus, startPage } from '../shared/page.ts';
import { counterRow, showPanelAndStatistics } from '../shared/statistics.ts';

const MEMORY_BUDGET_BYTES = 256e6;
const SKY_COLOR = '#b9d0e6';
const LOOK = {
  background: SKY_COLOR,
  fog: { mode: 'exp2', density: 0.00011 },
  lights: [
    { type: 'directional', direction: [0.75, -0.45, -0.2], color: '#fff1d8', intensity: 1.3 },
    { type: 'ambient', color: '#c4d8ff', intensity: 0.4 },
  ],
} satisfies Partial<View>;

/** The island is 7 km across, and the flight goes round its middle. */
const MAP_CAMERA = {
  view: lookAt([0, 5000, 0], [0, 0, 0], [0, 0, -1]),
  projection: orthographic({ height: 7200, aspect: 1, near: 1, far: 6000 }),
};
const HOME = poseFromAngles({
  target: [500, 330, 400],
  distance: 3300,
  azimuthDegrees: 20,
  elevationDegrees: 16,
});
const RADIANS_PER_SECOND = 0.04;
/** A slow frame moves on by no more than this, so that one can still follow. */
const MAX_STEP_SECONDS = 0.2;

function flown({ view, projection }: Camera, radians: number): Camera {
  return { view: mat4d.rotateY(Array.from(view), -radians), projection };
}

/** Culled by the flying camera, it shows the pages that have come for that one, and asks for no others. */
function mapView(canvas: HTMLCanvasElement, cullingCamera: Camera): View {
  const { left, top, width, height } = byId('map').getBoundingClientRect();
  const scale = canvas.width / canvas.clientWidth;
  const viewport = { x: scale * left, y: scale * top, width: scale * width, height: scale * height };
  // Errors count in the map's own pixels, so the same levels need a smaller one.
  return {
    viewport,
    camera: MAP_CAMERA,
    cullingCamera,
    colorBy: 'level',
    // Without an environment or lights, it draws no shadows.
    headlight: 1,
    background: '#14161b',
    cullingTests: { occlusion: false },
  };
}

function showCounters({ triangles, streaming }: FrameStats, modelTriangles: number): void {
  const groups = [
    { Triangles: modelTriangles, rasterized: triangles.rasterized },
    { Pages: streaming?.residentPages ?? 0, 'on their way': streaming?.missingPages ?? 0 },
    {
      'Budget in MB': MEMORY_BUDGET_BYTES / 1e6,
      'in use': Math.round((streaming?.residentBytes ?? 0) / 1e6),
    },
  ];
  const rowsOf = (group: object): HTMLElement[] =>
    Object.entries(group).map(([label, count]) => counterRow(label, count));
  byId('counters').replaceChildren(...groups.map((group) => element('tbody', {}, ...rowsOf(group))));
}

async function start(): Promise<void> {
  const canvas = byId('picture') as HTMLCanvasElement;
  const renderer = await createRenderer({
    canvas,
    memoryBudgetBytes: MEMORY_BUDGET_BYTES,
    onError: showFailure,
  });
  showStatus('busy', 'Loading the landscape…');
  const model = await loadModel(new URL('../landscape.zmin', location.href), {
    name: 'landscape.zmin',
  }).catch((error: Error) => {
    showStatus('failed', `${error.message}. In a clone, "npm run landscape" makes it.`);
  });
  if (!model) return;
  const scene = new Scene();
  scene.add(model);

  const isFlying = !matchMedia('(prefers-reduced-motion: reduce)').matches;
  const look = lookIn(new URLSearchParams(location.search));
  const settings = { look, lodError: 2, showsLevels: false, showsMap: true, isFlying };
  let flightRadians = 0;
  let lastTime = performance.now();

  function frame(aspect: number): [Scene, RenderOptions] {
    const { look, lodError, showsLevels, showsMap, isFlying } = settings;
    const time = performance.now();
    if (isFlying) {
      flightRadians += RADIANS_PER_SECOND * Math.min((time - lastTime) / 1000, MAX_STEP_SECONDS);
      onChange();
    }
    lastTime = time;

    const camera = flown(controls.camera(aspect), flightRadians);
    byId('map').hidden = !showsMap;
    const views: View[] = [{ ...LOOK, camera, lodError, colorBy: showsLevels ? 'level' : 'object' }];
    if (showsMap)
      views.push({
        ...mapView(canvas, camera),
        lodError: (lodError * byId('map').clientHeight) / canvas.clientHeight,
      });
    return [scene, { look, cull: 'back', views }];
  }

  const onChange = drawFrames(canvas, renderer, {
    frame,
    showCounters: (stats) => showCounters(stats, model.mesh?.triangleCount ?? 0),
  });
  const controls = new OrbitControls(canvas, {
    home: HOME,
    minDistance: 20,
    maxDistance: 12_000,
    fovDegrees: 45,
    onChange,
  });
  function resetView(): void {
    flightRadians = 0;
    controls.reset();
  }

  const panel = new GUI({ container: byId('panel'), title: 'Settings' }).onChange(onChange);
  panel.add(settings, 'look', ['studio', 'plain']).name('Look');
  panel.add(settings, 'lodError', 0.25, 16, 0.25).name('Error in pixels');
  panel.add(settings, 'showsLevels').name('Colour by level');
  panel.add(settings, 'showsMap').name('Map of the pages');
  panel.add(settings, 'isFlying').name('Fly');
  panel.add({ resetView }, 'resetView').name('Reset view');
  showPanelAndStatistics(panel);
  byId('adapter').textContent = describeAdapter(adapterOf(renderer.device));
}

void startPage(start);
