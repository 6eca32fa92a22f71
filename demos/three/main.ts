import GUI from 'lil-gui';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { RoomEnvironment } from 'three/addons/environments/RoomEnvironment.js';
import * as THREE from 'three/webgpu';
import { createZminObject } from 'zmin/three';
import { byId, showFailure, showStatus, startPage } from '../shared/page.ts';

const BACKGROUND = '#20242c';
const BALL_COLORS = ['#e4572e', '#f3c13a', '#3fa7d6', '#59cd90', '#f2f2f2'];
/** The scan is 0.2 long, and stands on y = 0.053. */
const [SCAN_SCALE, SCAN_FLOOR] = [12, 0.053];

function meshOf(geometry: THREE.BufferGeometry, look: THREE.MeshStandardMaterialParameters): THREE.Mesh {
  const mesh = new THREE.Mesh(geometry, new THREE.MeshStandardMaterial(look));
  return Object.assign(mesh, { castShadow: !look.transparent, receiveShadow: true });
}

/** Fills the scene, and returns a function that moves its objects to a time. */
function furnish(scene: THREE.Scene): (seconds: number) => void {
  const sun = Object.assign(new THREE.DirectionalLight('#fff2dd', 2.5), { castShadow: true });
  sun.position.set(-3, 5, 3);
  Object.assign(sun.shadow, { normalBias: 0.02, radius: 2 }).mapSize.set(1024, 1024);
  Object.assign(sun.shadow.camera, { left: -3, right: 3, top: 3, bottom: -3, near: 2, far: 12 });
  const floor = meshOf(new THREE.CircleGeometry(30).rotateX(-Math.PI / 2), { color: '#454b58' }).translateY(
    -0.2,
  );
  const plinth = meshOf(new THREE.CylinderGeometry(1.45, 1.5, 0.2, 96), { color: '#7d3a34', roughness: 0.6 });
  const ring = meshOf(new THREE.TorusGeometry(1.05, 0.05, 16, 128), {
    color: '#f3c13a',
    metalness: 1,
    roughness: 0.25,
  });
  const pane = meshOf(new THREE.BoxGeometry(0.7, 1.1, 0.03), {
    color: '#3fa7d6',
    roughness: 0.1,
    transparent: true,
    opacity: 0.35,
  });
  const balls = BALL_COLORS.map((color) =>
    meshOf(new THREE.SphereGeometry(0.16, 32, 16), { color, roughness: 0.3 }),
  );
  scene.add(sun, floor, plinth.translateY(-0.1), ring.translateY(1.1), pane, ...balls);

  return (seconds) => {
    ring.rotation.y = 1.1 + 0.4 * seconds;
    pane.position.set(0.9 * Math.cos(0.5 * seconds), 0.55, 0.8);
    for (const [i, { position }] of balls.entries()) {
      const angle = 0.6 * seconds + (2 * Math.PI * i) / balls.length;
      position.setFromCylindricalCoords(1.5, angle + 0.5, 1.1 + 0.6 * Math.sin(2 * angle));
    }
  };
}

async function start(): Promise<void> {
  const canvas = byId('picture') as HTMLCanvasElement;
  const renderer = await new THREE.WebGPURenderer({ canvas, antialias: true }).init();
  renderer.toneMapping = THREE.NeutralToneMapping;
  renderer.shadowMap.enabled = true;
  const scene = Object.assign(new THREE.Scene(), {
    background: new THREE.Color(BACKGROUND),
    fog: new THREE.Fog(BACKGROUND, 6, 14),
    environment: new THREE.PMREMGenerator(renderer).fromScene(new RoomEnvironment(), 0.04, 0.1, 100, {
      size: 64,
    }).texture,
    environmentIntensity: 0.35,
  });
  const moveTo = furnish(scene);

  const dragon = await createZminObject(renderer, new URL('../dragon.zmin', location.href));
  dragon.castShadow = dragon.receiveShadow = true;
  dragon.scale.setScalar(SCAN_SCALE);
  dragon.position.y = -SCAN_SCALE * SCAN_FLOOR;
  const cutter = Object.assign(new THREE.ClippingGroup(), {
    clippingPlanes: [new THREE.Plane(new THREE.Vector3(0, -1, 0), 1)],
    clipShadows: true,
    enabled: false,
  });
  scene.add(cutter.add(dragon));

  const camera = new THREE.PerspectiveCamera(35, 1, 0.1, 50);
  camera.position.set(1.2, 2, 5);
  const controls = Object.assign(new OrbitControls(camera, canvas), {
    maxPolarAngle: Math.PI / 2,
    maxDistance: 10,
  });
  controls.target.set(0, 0.85, 0);
  controls.update();

  const settings = { isMoving: !matchMedia('(prefers-reduced-motion: reduce)').matches };
  const clock = new THREE.Timer();
  let [seconds, isDue, isDrawing] = [0, true, false];
  const askForFrame = (): void => {
    isDue = true;
    canvas.ariaBusy = 'true';
  };
  renderer.setAnimationLoop(async () => {
    if (isDrawing) return;
    const step = Math.min(clock.update().getDelta(), 0.2);
    canvas.ariaBusy = String(isDue);
    if (!(isDue || settings.isMoving)) return;
    if (settings.isMoving) seconds += step;
    moveTo(seconds);
    [isDue, isDrawing] = [false, true];
    renderer.render(scene, camera);
    // On a slow driver, frames would pile up.
    await (renderer.backend as { device?: GPUDevice }).device?.queue.onSubmittedWorkDone();
    isDrawing = false;
  });
  controls.addEventListener('change', askForFrame);
  dragon.addEventListener('change', askForFrame);
  dragon.addEventListener('error', ({ error }) => showFailure(error));
  new ResizeObserver(() => {
    renderer.setDrawingBufferSize(canvas.clientWidth, canvas.clientHeight, devicePixelRatio);
    camera.aspect = canvas.clientWidth / canvas.clientHeight;
    camera.zoom = Math.min(camera.aspect, 1);
    camera.updateProjectionMatrix();
    askForFrame();
  }).observe(canvas);

  canvas.addEventListener('click', ({ offsetX, offsetY }) => {
    const raycaster = new THREE.Raycaster();
    const place = new THREE.Vector2(
      (2 * offsetX) / canvas.clientWidth - 1,
      1 - (2 * offsetY) / canvas.clientHeight,
    );
    raycaster.setFromCamera(place, camera);
    const [hit] = raycaster.intersectObject(scene);
    byId('hit').textContent =
      hit?.object === dragon ? `That is the dragon's triangle ${hit.faceIndex}.` : 'That is not the dragon.';
  });

  const panel = new GUI({ container: byId('panel'), title: 'Settings' }).onChange(askForFrame);
  panel.add(settings, 'isMoving').name('Move');
  panel.add(dragon, 'visible').name('Dragon');
  panel.add(dragon.rotation, 'y', -Math.PI, Math.PI).name('Turn it');
  panel.add(cutter, 'enabled').name('Clip it');
  panel.add(renderer, 'toneMappingExposure', 0.2, 3).name('Exposure');
  showStatus('ready');
}

// Without WebGPU, three.js and zmin fall back to WebGL.
void startPage(start, { needsWebGpu: false });
