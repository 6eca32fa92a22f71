"""Runs in Blender: Cycles at its cheapest, with one ray through each pixel's centre and the scene kept between views."""

import json
import sys

import bpy
from mathutils import Matrix

model, cameras, folder = sys.argv[-3:]
cameras = json.load(open(cameras))
bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_mesh.ply(filepath=model)
scene = bpy.context.scene

scene.camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
scene.camera.data.angle = cameras["camera_angle_x"]
scene.camera.data.clip_start = 0.01
headlight = bpy.data.objects.new("headlight", bpy.data.lights.new("headlight", "SUN"))
headlight.parent = scene.camera
for each in (scene.camera, headlight):
    scene.collection.objects.link(each)

scene.render.engine = "CYCLES"
scene.render.resolution_x, scene.render.resolution_y = cameras["w"], cameras["h"]
scene.render.use_persistent_data = True
scene.render.dither_intensity = 0
scene.view_settings.view_transform = "Standard"
scene.cycles.samples = 1
scene.cycles.max_bounces = 0
scene.cycles.filter_width = 0.01
scene.cycles.use_denoising = False

scene.view_layers[0].use_pass_z = True
scene.use_nodes = True
depth = scene.node_tree.nodes.new("CompositorNodeOutputFile")
depth.base_path = folder
depth.format.file_format = "OPEN_EXR"
depth.format.exr_codec = "NONE"
scene.node_tree.links.new(scene.node_tree.nodes["Render Layers"].outputs["Depth"], depth.inputs[0])

for number, frame in enumerate(cameras["frames"]):
    scene.camera.matrix_world = Matrix(frame["transform_matrix"])
    depth.file_slots[0].path = f"{number:04}-"
    scene.render.filepath = f"{folder}/{number:04}.png"
    bpy.ops.render.render(write_still=True)
