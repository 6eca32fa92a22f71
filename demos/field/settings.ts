import GUI from 'lil-gui';
import type { ColorSource } from 'zmin';
import type { Look } from '../shared/frames.ts';

export interface Settings {
  look: Look;
  lodError: number;
  colorBy: ColorSource;
  occlusion: boolean;
  isFrozen: boolean;
  isFlying: boolean;
}

/** At 0 every dragon in view would be drawn whole, which takes a software driver minutes. */
const MIN_LOD_ERROR = 0.25;

/** Edits `settings` in place. */
export function createPanel(container: HTMLElement, settings: Settings, resetView: () => void): GUI {
  const gui = new GUI({ container, title: 'Settings' });
  gui.add(settings, 'look', ['studio', 'plain']).name('Look');
  gui.add(settings, 'lodError', MIN_LOD_ERROR, 16, 0.25).name('Error in pixels');
  gui.add(settings, 'colorBy', ['object', 'cluster', 'level', 'overdraw']).name('Colour by');
  gui.add(settings, 'occlusion').name('Occlusion culling');
  gui.add(settings, 'isFrozen').name('Freeze culling');
  gui.add(settings, 'isFlying').name('Fly');
  gui.add({ resetView }, 'resetView').name('Reset view');
  return gui;
}
