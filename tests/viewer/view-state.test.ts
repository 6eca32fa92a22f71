import { describe, expect, test } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { fitCamera, orbit, pan, project, STANDARD_VIEWS } from 'zmin/viewing';
import { BINDINGS, pressKey } from '../../src/viewer/keys.ts';
import { readFragment, writeFragment } from '../../src/viewer/url-state.ts';
import { ViewState } from '../../src/viewer/view-state.ts';

const SIZE = { width: 400, height: 200 };
const triangle = await createMesh({ positions: [0, 0, 0, 4, 0, 2, 0, 2, 2] });

function sceneAt(x = 0) {
  const scene = new Scene();
  scene.add(triangle, { transform: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, 0, 0, 1] });
  return scene;
}

function stateWith(attributes = {}, scene = sceneAt()) {
  const state = new ViewState(() => {});
  state.size = SIZE;
  for (const [name, text] of Object.entries(attributes)) state.setAttribute(name, text);
  state.show(scene);
  return state;
}

const placeOf = (point, { camera }) => project(point, camera, { x: 0, y: 0, ...SIZE }).slice(0, 2);
const near = (values, digits = 9) => Array.from(values, (value) => expect.closeTo(value, digits));

describe('the camera', () => {
  test.each([...STANDARD_VIEWS.map((view) => ({ view })), {}, { view: 'cabinet', fov: 30 }])(
    "starts as the command's for %o",
    ({ view, fov }) => {
      const state = stateWith({ view: view ?? '', fov: `${fov ?? ''}`, up: '0,0,1' });
      const wanted = fitCamera(state.scene.bounds, { aspect: 2, view, fovYDegrees: fov, up: [0, 0, 1] });
      expect([...state.camera.view]).toEqual(near(wanted.view));
      expect([...state.camera.projection]).toEqual(near(wanted.projection));
    },
  );

  test('is fitted to each size until it is moved, and again after a reset', () => {
    const state = stateWith();
    const eyeAt = (width) => Object.assign(state, { size: { width, height: 200 } }).viewpoint.pose.eye;
    const [wide, narrow] = [eyeAt(400), eyeAt(100)];
    expect(narrow[2]).toBeGreaterThan(wide[2]);
    state.moveTo(state.viewpoint.pose);
    expect(eyeAt(400)).toEqual(narrow);
    state.resetCamera();
    expect(eyeAt(400)).toEqual(wide);
  });

  test('keeps the size of what is at the target when the projection is switched', () => {
    const state = stateWith({ view: 'front', orthoHeight: '10', near: '-5' });
    state.switchProjection();
    expect(state.viewpoint).toMatchObject({ isParallel: false, fovYDegrees: 45 });
    expect(placeOf([4, 2, 1], state)).toEqual(near([240, 80]));
    expect(placeOf([4, 2, 2], state)[0]).toBeGreaterThan(241);
    state.switchProjection();
    expect(placeOf([4, 2, 2], state)).toEqual(near([240, 80]));
  });

  test('turns about a new pivot, which stays in the middle', () => {
    const state = stateWith();
    state.pivotAbout([4, 0, 2]);
    state.moveTo(orbit(state.viewpoint.pose, { azimuthDegrees: 70, elevationDegrees: 20 }));
    expect(placeOf([4, 0, 2], state)).toEqual(near([200, 100]));
  });

  test('stays oblique when panned, but not when turned', () => {
    const state = stateWith({ view: 'cabinet' });
    state.moveTo(pan(state.viewpoint.pose, { right: 1 }));
    expect(state.viewpoint.depthScale).toBe(0.5);
    state.moveTo(orbit(state.viewpoint.pose, { azimuthDegrees: 1 }));
    expect(state.viewpoint.depthScale).toBe(0);
  });

  test('stays when a part is hidden, and fits the selection on request', () => {
    const scene = sceneAt(100);
    const part = scene.add(triangle);
    const state = stateWith({}, scene);
    const { pose } = state.viewpoint;
    state.switchVisibility(scene.children[0]);
    expect(state.viewpoint.pose).toEqual(pose);
    state.showAllParts();
    state.select(part);
    state.fitSelection();
    expect(state.viewpoint.pose.target).toEqual([2, 1, 1]);
    expect(scene.bounds.max[0]).toBe(104);
  });

  test('names attributes that contradict each other', () => {
    expect(stateWith({ eye: '1,1,1', target: '1,1,1' }).problem?.message).toContain('the same point');
  });
});

test("an attribute overrules the visitor's earlier choice", () => {
  const state = stateWith({ style: 'drawing' });
  state.stepStyle(1);
  expect(state.settings.style).toBe('shaded');
  state.setAttribute('style', 'wire');
  expect(state.settings.style).toBe('wire');
});

test('a section takes away the half towards the eye, and goes with its model', () => {
  const state = stateWith({ view: 'left' });
  state.switchSection();
  expect(state.settings.section).toEqual([1, 0, 0, -2]);
  state.show(sceneAt(9));
  expect(state.settings.section).toBeUndefined();
});

describe('the URL', () => {
  test.each([
    [{}, 0],
    [{ view: 'cavalier' }, 0],
    [{ view: 'top' }, 6.4e6],
  ])('brings back the picture of %o at x = %d, before the model has loaded', (attributes, x) => {
    const state = stateWith(attributes, sceneAt(x));
    state.moveTo(pan(state.viewpoint.pose, { right: 1 / 3, up: 1 / 7 }));
    state.choose('background', '#fff');
    state.switchSection();
    const url = new URL(`https://example.com/#${writeFragment('', state.kept)}`);

    const other = stateWith({}, new Scene());
    other.kept = readFragment(url.hash);
    other.show(sceneAt(x));
    expect(placeOf([x + 4, 0, 2], other)).toEqual(near(placeOf([x + 4, 0, 2], state), 2));
    expect(other.settings).toEqual({ background: '#fff', section: state.settings.section });
  });

  test("keeps what is the page's, and is empty for the view that the page gave", () => {
    const { kept } = stateWith({ style: 'wire' });
    expect(writeFragment('#intro&eye=1,2,3&tab=2', kept)).toBe('intro&tab=2');
  });

  test('leaves out what is wrong, and has no say in what is loaded', () => {
    const { viewpoint, choices, problems } = readFragment(
      '#eye=1,2&draw-style=x&cap=false&allow-external&src=a',
    );
    expect([viewpoint, [...choices]]).toEqual([undefined, [['cap', 'false']]]);
    expect(problems).toEqual([expect.stringContaining('draw-style'), expect.stringContaining('eye="1,2"')]);
  });
});

describe('keys', () => {
  const everything = { picture: true, panels: true };

  test('none has two meanings', () => {
    const keys = BINDINGS.flatMap((binding) => binding.keys);
    expect(new Set(keys).size).toBe(keys.length);
  });

  test('digits give the standard views, in the projection that is in use', () => {
    const state = stateWith();
    const sides = [...'1234567'].map((key) => {
      pressKey({ key }, { state }, everything);
      const { eye, target } = state.viewpoint.pose;
      return eye.map((value, axis) => '-0+'[1 + Math.sign(value - target[axis])]).join('');
    });
    expect(sides).toEqual(['00+', '00-', '-00', '+00', '0+0', '0-0', '+++']);
    expect(state.viewpoint.isParallel).toBe(false);
  });

  test("those of the browser, of a panel's controls and of missing panels are left alone", () => {
    expect(pressKey({ key: 'r', ctrlKey: true }, {}, everything)).toBe(false);
    expect(pressKey({ key: 'ArrowUp' }, {}, { picture: false, panels: true })).toBe(false);
    expect(pressKey({ key: 'm' }, {}, { picture: true, panels: false })).toBe(false);
  });
});
