// The materials by which three.js draws what zmin has found at each pixel. three.js lights it, and so its lights, shadows,
// environment, fog and tone mapping apply as they do to any mesh.

import * as tsl from 'three/tsl';
import {
  DoubleSide,
  ExternalTexture,
  MeshPhysicalNodeMaterial,
  MeshStandardNodeMaterial,
  NearestFilter,
  type Node,
  type NodeBuilder,
  NodeMaterial,
  RedIntegerFormat,
  RGBAIntegerFormat,
  type Texture,
  UnsignedIntType,
  Vector4,
} from 'three/webgpu';
import shader from '../../shaders/shade/write-surfaces.wgsl';
import type { Image } from '../gpu/image.ts';
import type { SurfaceKind } from '../render/surfaces.ts';

const { EMISSION_BIAS, DISTANCE_MASK } = shader.constants;

/** What a material is made for. */
export interface SurfaceStyle {
  kind: SurfaceKind;
  /** Whether there is emission or a finish. */
  isRich: boolean;
  transmits: boolean;
}

export function formatsOf({ kind, isRich }: SurfaceStyle): GPUTextureFormat[] {
  return kind === 'shadow' ? ['r32uint'] : isRich ? ['rgba32uint', 'rgba32uint'] : ['rgba32uint'];
}

export function wrap({ texture }: Image): Texture {
  return Object.assign(new ExternalTexture(texture), {
    image: { width: texture.width, height: texture.height },
    format: texture.format === 'r32uint' ? RedIntegerFormat : RGBAIntegerFormat,
    type: UnsignedIntType,
    minFilter: NearestFilter,
    magFilter: NearestFilter,
    generateMipmaps: false,
  });
}

function bytesOf(word: Node<'uint'>): Node<'vec4'> {
  const [r, g, b, a] = [0, 8, 16, 24].map((shift) => tsl.float(word.shiftRight(shift).bitAnd(255)));
  return tsl.vec4(r, g, b, a).div(255).toVar();
}

function colorOf(bytes: Node<'vec4'>): Node<'vec3'> {
  return bytes.rgb.mul(bytes.rgb);
}

function normalOf(word: Node<'uint'>): Node<'vec3'> {
  const folded = tsl
    .vec2(tsl.float(word.bitAnd(0xffff)), tsl.float(word.shiftRight(16)))
    .div(32767.5)
    .sub(1);
  const z = tsl.float(1).sub(folded.x.abs()).sub(folded.y.abs());
  return tsl.vec3(folded.sub(folded.sign().mul(z.negate().max(0))), z);
}

function lit(
  style: SurfaceStyle,
  basic: Node<'uvec4'>,
  rich: Node<'uvec4'> | undefined,
): MeshStandardNodeMaterial {
  const [paint, traits] = [bytesOf(basic.x), bytesOf(basic.z)];
  const normalNode = tsl.cameraViewMatrix
    .mul(tsl.vec4(normalOf(basic.y), 0))
    .xyz.normalize()
    .toVar();
  const material = rich ? new MeshPhysicalNodeMaterial() : new MeshStandardNodeMaterial();
  Object.assign(material, {
    colorNode: colorOf(paint),
    normalNode,
    metalnessNode: traits.x,
    roughnessNode: traits.y,
    aoNode: traits.z,
  });
  if (style.kind === 'see-through')
    Object.assign(material, { transparent: true, depthWrite: false, opacityNode: paint.a });
  if (rich) {
    const [glow, specular, sheen, layers] = [rich.x, rich.y, rich.z, rich.w].map(bytesOf);
    Object.assign(material, {
      emissiveNode: colorOf(glow).mul(glow.a.mul(255).sub(EMISSION_BIAS).round().exp2()),
      specularColorNode: colorOf(specular),
      iorNode: specular.a.max(1 / 255).reciprocal(),
      sheenNode: colorOf(sheen),
      sheenRoughnessNode: sheen.a.max(1 / 255),
      clearcoatNode: layers.x,
      clearcoatRoughnessNode: layers.y,
      clearcoatNormalNode: normalNode,
      specularIntensityNode: layers.w,
      transmissionNode: style.transmits ? layers.z : null,
    });
  }
  const setupLighting = material.setupLighting.bind(material);
  material.setupLighting = (builder: NodeBuilder) =>
    tsl.mix(setupLighting(builder) as Node<'vec3'>, colorOf(paint), traits.w);
  return material;
}

/** It draws a rectangle from a geometry's first four vertices, wherever those are. */
export class SurfaceMaterial {
  readonly material: NodeMaterial;
  readonly #textures: ReturnType<typeof tsl.texture>[];
  /** Left, bottom, right and top, in ndc. */
  readonly #rectangle = tsl.uniform(new Vector4());
  readonly #size = tsl.uniform(new Vector4());

  /** `textures` stand in until it is aimed. */
  constructor(style: SurfaceStyle, textures: Texture[], hasLogarithmicDepth: boolean) {
    this.#textures = textures.map((texture) => tsl.texture(texture));
    const corner = tsl.vec2(
      tsl.float(tsl.vertexIndex.bitAnd(1)),
      tsl.float(tsl.vertexIndex.shiftRight(1).bitAnd(1)),
    );
    const place = tsl.mix(this.#rectangle.xy, this.#rectangle.zw, corner);
    const ndc = tsl.varying(place);
    const pixel = tsl.ivec2(ndc.mul(tsl.vec2(0.5, -0.5)).add(0.5).mul(this.#size.xy));
    const [basic, rich] = this.#textures.map((texture) =>
      (texture.load(pixel) as unknown as Node<'uvec4'>).toVar(),
    );
    const bits = style.kind === 'shadow' ? basic.x : basic.w;

    // The projection's last two columns, at this depth.
    const z = (
      tsl.uintBitsToFloat(bits.bitXor(tsl.uint(DISTANCE_MASK))) as unknown as Node<'float'>
    ).negate();
    const column = (i: number): Node<'vec4'> =>
      tsl.cameraProjectionMatrix.mul(new Vector4(0, 0, 0, 0).setComponent(i, 1));
    const onAxis = column(2).mul(z).add(column(3)).toVar();
    const across = ndc
      .mul(onAxis.w)
      .sub(onAxis.xy)
      .div(tsl.vec2(column(0).x, column(1).y));
    const position = tsl.vec3(across, z).toVar();

    const material = style.kind === 'shadow' ? new NodeMaterial() : lit(style, basic, rich);
    if (style.kind === 'shadow') Object.assign(material, { colorNode: tsl.vec4(0, 0, 0, 1), fog: false });
    material.vertexNode = tsl.vec4(place, 0.5, 1);
    material.contextNode = tsl.overrideNodes([
      [tsl.positionView, position],
      [tsl.positionWorld, tsl.cameraWorldMatrix.mul(tsl.vec4(position, 1)).xyz],
      [tsl.positionViewDirection, tsl.mix(position.negate().normalize(), tsl.vec3(0, 0, 1), column(3).w)],
    ]);
    if (!hasLogarithmicDepth) material.depthNode = onAxis.z.div(onAxis.w);
    // zmin has clipped the surfaces, and so shows what the planes lay open.
    Object.assign(material, {
      setupClipping() {
        bits.equal(0).discard();
        return null;
      },
      setupHardwareClipping() {},
    });
    this.material = Object.assign(material, {
      name: 'zmin',
      side: DoubleSide,
      forceSinglePass: true,
      allowOverride: false,
    });
  }

  aim(textures: Texture[], rectangle: number[], { width, height }: { width: number; height: number }): void {
    for (const [i, texture] of textures.entries()) this.#textures[i].value = texture;
    this.#rectangle.value.fromArray(rectangle);
    this.#size.value.set(width, height, 0, 0);
  }
}
