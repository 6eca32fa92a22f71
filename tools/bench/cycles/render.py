"""Runs in Blender: draws a scene in Cycles with direct light only, and prints how long each picture took."""

import json
import math
import sys
import time

import bpy
import numpy
from mathutils import Vector

# Blender 3.4's glTF importer needs a name that later versions of NumPy lack.
numpy.bool = bool

order = json.loads(sys.argv[-1])
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=order["model"])
scene = bpy.context.scene


def z_up(point):
    return Vector((point[0], -point[2], point[1]))


def use_gltf_model(material):
    """The Principled shader's diffuse part is Burley's, and glTF's is Lambert's."""
    nodes, links = material.node_tree.nodes, material.node_tree.links
    given = nodes["Principled BSDF"]
    given.distribution = "MULTI_GGX"
    if given.inputs["Metallic"].default_value == 1:
        return
    surface = nodes.new("ShaderNodeBsdfDiffuse")
    surface.inputs["Color"].default_value = given.inputs["Base Color"].default_value
    roughness = given.inputs["Roughness"].default_value
    if roughness < 1:
        glossy, fresnel, mix = (nodes.new("ShaderNode" + kind) for kind in ("BsdfGlossy", "Fresnel", "MixShader"))
        glossy.inputs["Color"].default_value = (1, 1, 1, 1)
        glossy.inputs["Roughness"].default_value = roughness
        fresnel.inputs["IOR"].default_value = 1.5
        for place, node in enumerate((fresnel, surface, glossy)):
            links.new(node.outputs[0], mix.inputs[place])
        surface = mix
    links.new(surface.outputs[0], nodes["Material Output"].inputs["Surface"])


def use_gltf_light(light, given):
    """A lamp spreads its watts over the sphere. A spot is made to fade as glTF's does."""
    light.energy = 4 * math.pi * given["candela"]
    light.shadow_soft_size = 0
    if light.type != "SPOT":
        return
    light.spot_blend = 0
    light.use_nodes = True
    nodes, links = light.node_tree.nodes, light.node_tree.links
    toward, parts, ramp, square = (
        nodes.new("ShaderNode" + kind) for kind in ("TexCoord", "SeparateXYZ", "MapRange", "Math")
    )
    ramp.inputs["From Min"].default_value = -math.cos(light.spot_size / 2)
    ramp.inputs["From Max"].default_value = -1
    square.operation = "POWER"
    square.inputs[1].default_value = 2
    links.new(toward.outputs["Normal"], parts.inputs[0])
    links.new(parts.outputs["Z"], ramp.inputs["Value"])
    links.new(ramp.outputs[0], square.inputs[0])
    links.new(square.outputs[0], nodes["Emission"].inputs["Strength"])


for material in bpy.data.materials:
    use_gltf_model(material)
for light in bpy.data.lights:
    use_gltf_light(light, next(lamp for lamp in order["lamps"] if lamp["type"] == light.type.lower()))

scene.world = bpy.data.worlds.new("sky")
scene.world.use_nodes = True
sky = scene.world.node_tree.nodes.new("ShaderNodeTexEnvironment")
sky.image = bpy.data.images.load(order["environment"])
scene.world.node_tree.links.new(sky.outputs[0], scene.world.node_tree.nodes["Background"].inputs[0])

scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
scene.collection.objects.link(scene.camera)
scene.camera.data.angle = math.radians(order["fovYDegrees"])
scene.camera.location = z_up(order["eye"])
scene.camera.rotation_euler = (z_up(order["target"]) - z_up(order["eye"])).to_track_quat("-Z", "Y").to_euler()

scene.render.engine = "CYCLES"
scene.render.resolution_x = scene.render.resolution_y = order["side"]
scene.render.use_persistent_data = True
scene.render.dither_intensity = 0
scene.view_settings.view_transform = "Standard"
scene.cycles.max_bounces = 0
scene.cycles.pixel_filter_type = "BOX"
scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False

for seed, picture in enumerate(order["pictures"]):
    scene.cycles.seed = seed
    scene.cycles.samples = picture["samples"]
    scene.render.filepath = picture["path"]
    start = time.perf_counter()
    bpy.ops.render.render(write_still=True)
    print("seconds:", time.perf_counter() - start)
