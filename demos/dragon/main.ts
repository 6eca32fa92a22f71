import { createRenderer, loadModel, type Mesh, type Scene } from 'zmin';
import { adapterOf, describeAdapter } from '../shared/adapter.ts';
import { DRAGON_URLS, type DragonDetail } from '../shared/dragon-files.ts';
import { drawFrames } from '../shared/frames.ts';
import { OrbitControls } from '../shared/orbit-controls.ts';
import { byId, showFailure, showStatus, startPage } from '../shared/page.ts';
import { showPanelAndStatistics } from '../shared/statistics.ts';
import { showCounters } from './counters.ts';
import { createPanel } from './panel.ts';
import { initialSettings, renderOptionsOf, type Settings } from './settings.ts';
import { arrange, FOV_DEGREES, HOME, SCENE_RADIUS } from './stage.ts';

const meshes = new Map<DragonDetail, Mesh>();
const scenes = new Map<string, Scene>();

async function meshOf(detail: DragonDetail): Promise<Mesh> {
  let mesh = meshes.get(detail);
  if (!mesh) {
    showStatus('busy', 'Loading the dragon…');
    mesh = (await loadModel(new URL(DRAGON_URLS[detail], location.href))).mesh as Mesh;
    meshes.set(detail, mesh);
  }
  return mesh;
}

async function sceneOf({ detail, dragonsPerSide, colors }: Settings): Promise<Scene> {
  const key = `${detail} ${dragonsPerSide}`;
  const scene = scenes.get(key) ?? arrange(await meshOf(detail), dragonsPerSide);
  scenes.set(key, scene);
  for (const object of scene.objects) object.color = colors.dragon;
  return scene;
}

async function start(): Promise<void> {
  const settings = initialSettings(new URLSearchParams(location.search));
  const canvas = byId('picture') as HTMLCanvasElement;
  const renderer = await createRenderer({ canvas, onError: showFailure });

  const requestFrame = drawFrames(canvas, renderer, {
    frame: async (aspect) => [
      await sceneOf(settings),
      { camera: controls.camera(aspect, settings.projection), ...renderOptionsOf(settings) },
    ],
    showCounters: (stats) => showCounters(byId('counters'), stats),
  });
  const controls = new OrbitControls(canvas, {
    home: HOME,
    minDistance: 0.02,
    maxDistance: 60,
    fovDegrees: FOV_DEGREES,
    sceneRadius: SCENE_RADIUS,
    onChange: requestFrame,
  });
  const panel = createPanel(byId('panel'), settings, {
    onChange: requestFrame,
    resetView: () => controls.reset(),
  });

  showPanelAndStatistics(panel);
  byId('adapter').textContent = `${describeAdapter(adapterOf(renderer.device))}, ${renderer.atomics} atomics`;
}

void startPage(start);
