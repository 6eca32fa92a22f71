import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { createMesh, Scene } from 'zmin';
import { identity, multiply, rotation, scaling, translation } from '../reference/matrices.ts';
import { box } from '../reference/shapes.ts';

const mesh = await createMesh(box([2, 4, 6]));

describe('a scene', () => {
  it('numbers its objects in order of adding, and never uses a number again', () => {
    const scene = new Scene();
    const [first, second, third] = [
      scene.add(mesh),
      scene.add({ root: { name: '', mesh, children: [] } }),
      scene.add(mesh),
    ];
    scene.remove(third);
    scene.remove(first);
    scene.add(mesh);
    expect(scene.objects.map(({ id }) => id)).toEqual([1, 3]);
    expect(scene.objects[0]).toBe(second);
  });

  it('removes only its own objects, and each once', () => {
    const [scene, other] = [new Scene(), new Scene()];
    const [object, stranger] = [scene.add(mesh), other.add(mesh)];
    const removed = [stranger, undefined, object, object].map((candidate) => scene.remove(candidate));
    expect(removed).toEqual([false, false, true, false]);
    expect(other.objects).toEqual([stranger]);
  });

  it('has bounds that follow its objects', () => {
    const scene = new Scene();
    expect(scene.bounds).toEqual({ min: Array(3).fill(Infinity), max: Array(3).fill(-Infinity) });
    const first = scene.add(mesh);
    expect(scene.bounds).toEqual({ min: [-1, -2, -3], max: [1, 2, 3] });
    const second = scene.add(mesh, { transform: multiply(translation([10, 0, 0]), scaling([-2, 1, 1])) });
    expect(scene.bounds).toEqual({ min: [-1, -2, -3], max: [12, 2, 3] });
    scene.remove(first);
    second.transform = rotation([0, 0, 1], Math.PI / 2);
    expect(scene.bounds.max).toEqual([2, 1, 3].map((value) => expect.closeTo(value, 12)));
  });

  it('leaves a mesh without triangles out of its bounds', async () => {
    const scene = new Scene();
    scene.add(await createMesh({ positions: [] }));
    scene.add(mesh);
    expect(scene.bounds).toEqual(mesh.bounds);
  });

  it.each([
    ['a promise', [Promise.resolve(mesh)], /await it first/],
    ['plain arrays', [box()], /what createMesh or loadModel made/],
    ['a short transform', [mesh, { transform: [1, 2, 3] }], /transform must have 16 numbers, not 3/],
    ['a NaN', [mesh, { transform: translation([0, Number.NaN, 0]) }], /transform\[13\] .* NaN/],
    ['a transform for options', [mesh, identity()], /takes an object with named fields, not a list/],
    ['a node', [new Scene().add(mesh)], /set its parent/],
    ['a layer of 16', [mesh, { layer: 16 }], /layer must be an integer from 0 to 15, not 16/],
    ['half a layer', [mesh, { layer: 0.5 }], /layer must be an integer/],
    ['an opacity in percent', [mesh, { opacity: 50 }], /opacity must be from 0 to 1, not 50/],
    ['a word for a flag', [mesh, { visible: 'no' }], /visible must be true or false, not "no"/],
    ['a negative explosion', [mesh, { explode: -1 }], /explode must be at least 0/],
    ['a number for a name', [mesh, { name: 3 }], /name must be a string/],
    ['an unknown colour', [mesh, { color: 'reddish' }], /color is not a colour: "reddish"/],
    ['a colour in bytes', [mesh, { color: [255, 0, 0] }], /color\[0\] must be from 0 to 1/],
  ])('refuses %s, and is unchanged', (_, given, message) => {
    const scene = new Scene();
    expect(() => scene.add(...given)).toThrow(message);
    expect(scene.objects).toEqual([]);
    expect(scene.add(mesh).id).toBe(0);
  });

  it('lets a reader at any pace keep an exact copy from its changes', () => {
    const step = fc.tuple(fc.constantFrom('add', 'add', 'remove', 'move', 'read'), fc.nat());
    fc.assert(
      fc.property(fc.array(step, { maxLength: 80, size: 'max' }), (steps) => {
        const scene = new Scene();
        const copy = [];
        let revision: number | undefined;
        for (const [action, number] of [...steps, ['read', 0]]) {
          const object = scene.objects[number % scene.objects.length];
          if (action === 'add') scene.add(mesh);
          if (action === 'remove') scene.remove(object);
          if (action === 'move' && object) object.transform = translation([number, 0, 0]);
          if (action !== 'read') continue;
          const changes = scene.changesSince(revision);
          revision = changes.revision;
          for (const [slot, state] of changes.slots) copy[slot] = state;
          copy.length = changes.slotCount;
          expect(copy.filter(Boolean)).toEqual(scene.objects.map(({ state }) => state));
        }
      }),
      { seed: 1 },
    );
  });

  it('lists only the object that changed', () => {
    const scene = new Scene();
    const objects = Array.from({ length: 100 }, () => scene.add(mesh));
    let { revision } = scene.changesSince(undefined);
    for (let frame = 0; frame < 300; frame++) {
      objects[42].color = frame % 2 ? 'red' : 'blue';
      const changes = scene.changesSince(revision);
      expect([...changes.slots.keys()]).toEqual([42]);
      revision = changes.revision;
    }
    expect(scene.changesSince(revision).slots.size).toBe(0);
  });
});

describe('an object', () => {
  it('shares no array with its caller', () => {
    const transform = translation([1, 2, 3]);
    const object = new Scene().add(mesh, { transform, color: 'red' });
    transform[12] = 9;
    object.transform[13] = 9;
    object.color[1] = 1;
    expect([object.transform, object.color]).toEqual([translation([1, 2, 3]), [1, 0, 0, 1]]);
  });

  it('keeps its transform if the new one is refused', () => {
    const object = new Scene().add(mesh);
    expect(() => Object.assign(object, { transform: [1] })).toThrow(/16 numbers/);
    expect(object.transform).toEqual(identity());
  });

  it('no longer changes the scene once it is removed', () => {
    const scene = new Scene();
    const object = scene.add(mesh);
    scene.remove(object);
    const { revision } = scene.changesSince(undefined);
    object.color = 'red';
    expect(scene.changesSince(revision).slots.size).toBe(0);
  });
});
