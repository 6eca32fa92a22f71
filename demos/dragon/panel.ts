import GUI, { type Controller } from 'lil-gui';
import { DRAGON_URLS } from '../shared/dragon-files.ts';
import { isDepthCued, type Settings } from './settings.ts';

export interface PanelActions {
  onChange(): void;
  resetView(): void;
}

/** Controls that are shown only while they have an effect. */
type Conditions = [controller: Controller, applies: () => boolean][];

function addLook(gui: GUI, settings: Settings): Conditions {
  gui.add(settings, 'style', ['shaded', 'shaded-wire', 'hidden-line', 'wire']).name('Style');
  return [
    [gui.add(settings, 'look', ['studio', 'plain']).name('Look'), () => settings.style.startsWith('shaded')],
    [
      gui.add(settings, 'shading', ['smooth', 'flat']).name('Shading'),
      () => settings.style.startsWith('shaded'),
    ],
    [
      gui.add(settings, 'lineWidthPixels', 0.25, 6, 0.25).name('Line width'),
      () => settings.style !== 'shaded',
    ],
  ];
}

function addScene(gui: GUI, settings: Settings, actions: PanelActions): void {
  gui.add(settings, 'detail', Object.keys(DRAGON_URLS)).name('Detail');
  gui.add(settings, 'dragonsPerSide', { 1: 1, 9: 3, 25: 5 }).name('Dragons');
  gui.add(settings, 'projection', ['perspective', 'parallel']).name('Projection');
  gui.add(actions, 'resetView').name('Reset view');
}

function addFog(folder: GUI, { fog }: Settings): Conditions {
  folder.add(fog, 'mode', ['off', 'linear', 'exp', 'exp2']).name('Fog mode');
  return [
    [folder.add(fog, 'start', 0, 12, 0.05).name('Start'), () => fog.mode === 'linear'],
    [folder.add(fog, 'end', 0, 12, 0.05).name('End'), () => fog.mode === 'linear'],
    [folder.add(fog, 'density', 0, 1, 0.01).name('Density'), () => fog.mode.startsWith('exp')],
    [folder.add(fog, 'hasOwnColor').name('Tint the fog'), () => fog.mode !== 'off'],
    [folder.addColor(fog, 'color').name('Fog colour'), () => fog.mode !== 'off' && fog.hasOwnColor],
  ];
}

function addDepthCue(folder: GUI, settings: Settings): Conditions {
  const { depthCue } = settings;
  folder.add(depthCue, 'mode', ['wire only', 'on', 'off']).name('Depth cue');
  return [
    [folder.add(depthCue, 'maxIntensity', 0, 1, 0.01).name('Near intensity'), () => isDepthCued(settings)],
    [folder.add(depthCue, 'minIntensity', 0, 1, 0.01).name('Far intensity'), () => isDepthCued(settings)],
  ];
}

function addColors(folder: GUI, settings: Settings): Conditions {
  const { colors } = settings;
  const hasLines = (): boolean => settings.style !== 'shaded';
  folder.addColor(colors, 'dragon').name('Surface');
  folder.addColor(colors, 'background').name('Background');
  return [
    [folder.add(colors, 'hasOwnLines').name('Tint the lines'), hasLines],
    [folder.addColor(colors, 'lines').name('Line colour'), () => hasLines() && colors.hasOwnLines],
  ];
}

function addCulling(folder: GUI, settings: Settings): void {
  const { cullingTests } = settings;
  folder.add(settings, 'cull', ['none', 'back', 'front']).name('Cull faces');
  folder.add(cullingTests, 'objects').name('Object bounds');
  folder.add(cullingTests, 'clusters').name('Cluster bounds');
  folder.add(cullingTests, 'cones').name('Normal cones');
  folder.add(cullingTests, 'outcodes').name('Outcodes');
  folder.add(cullingTests, 'samples').name('Covers a sample');
}

/** Edits `settings` in place. */
export function createPanel(container: HTMLElement, settings: Settings, actions: PanelActions): GUI {
  const gui = new GUI({ container, title: 'Settings' });
  const conditions = addLook(gui, settings);
  addScene(gui, settings, actions);
  conditions.push(
    ...addColors(gui.addFolder('Colours'), settings),
    ...addFog(gui.addFolder('Fog'), settings),
    ...addDepthCue(gui.addFolder('Depth cueing'), settings),
  );
  addCulling(gui.addFolder('Culling'), settings);

  const showWhatApplies = (): void => {
    for (const [controller, applies] of conditions) controller.show(applies());
  };
  showWhatApplies();
  return gui.onChange(() => {
    showWhatApplies();
    actions.onChange();
  });
}
