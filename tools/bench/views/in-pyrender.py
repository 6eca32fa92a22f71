"""pyrender with no display, through EGL. Pictures are written on another thread, as zmin's are."""

import json
import os
import sys
from concurrent.futures import ThreadPoolExecutor

os.environ.update(PYOPENGL_PLATFORM="egl", EGL_PLATFORM="surfaceless")

import numpy
import pyrender
import trimesh
from PIL import Image

# pyrender needs a name that later versions of NumPy lack.
numpy.infty = numpy.inf

model, cameras, folder = sys.argv[1:]
cameras = json.load(open(cameras))
scene = pyrender.Scene(ambient_light=[0.2] * 3, bg_color=[0, 0, 0])
scene.add(pyrender.Mesh.from_trimesh(trimesh.load(model, process=False)))
camera = scene.add(pyrender.IntrinsicsCamera(*(cameras[name] for name in ("fl_x", "fl_y", "cx", "cy")), znear=0.01))
scene.add(pyrender.DirectionalLight(intensity=3), parent_node=camera)
renderer = pyrender.OffscreenRenderer(cameras["w"], cameras["h"])


def write(number, color, depth):
    numpy.save(f"{folder}/{number:04}.npy", depth)
    Image.fromarray(color).save(f"{folder}/{number:04}.png", compress_level=3)


with ThreadPoolExecutor(1) as writer:
    for number, frame in enumerate(cameras["frames"]):
        scene.set_pose(camera, numpy.array(frame["transform_matrix"], float))
        writer.submit(write, number, *renderer.render(scene))
