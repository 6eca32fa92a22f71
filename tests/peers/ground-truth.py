"""Reads the outputs of one camera with OpenCV, NumPy and pycocotools, and prints what it finds as JSON."""

import contextlib
import json
import sys

import cv2
import numpy
from pycocotools import mask as masks
from pycocotools.coco import COCO

camera = json.loads(sys.argv[1])
fx, fy, cx, cy = camera["intrinsics"]
pose = numpy.reshape(camera["pose"], (3, 4))
positions, normals, ids = (numpy.load(f"{name}.npy") for name in ("positions", "normals", "ids"))
mask, depth = (cv2.imread(f"{name}.png", cv2.IMREAD_UNCHANGED) for name in ("mask", "depth"))

rows, columns = numpy.nonzero(mask)
points = positions[rows, columns].astype(float)
matrix = numpy.array([[fx, 0, cx], [0, fy, cy], [0, 0, 1]], float)
pixels, _ = cv2.projectPoints(points, cv2.Rodrigues(pose[:, :3])[0], pose[:, 3], matrix, numpy.array(camera["distortion"], float))

with contextlib.redirect_stdout(sys.stderr):
    coco = COCO("coco.json")
annotations = coco.loadAnns(coco.getAnnIds(imgIds=coco.getImgIds()))

print(json.dumps({
    "covered": len(rows),
    "pixelError": numpy.abs(pixels[:, 0] - numpy.stack([columns, rows], 1)).max(),
    "depthError": numpy.abs(depth[rows, columns] / 10000 - (points @ pose[2, :3] + pose[2, 3])).max(),
    "normalError": float(numpy.abs(numpy.linalg.norm(normals, axis=2) - (mask > 0)).max()),
    "types": [str(array.dtype) for array in (positions, normals, ids, mask, depth)],
    "isMaskOfIds": bool((mask == ids[..., 0] + 1).all()),
    "agreeing": [
        bool((coco.annToMask(each) == (mask == each["object"])).all())
        and masks.toBbox(each["segmentation"]).tolist() == each["bbox"]
        and int(masks.area(each["segmentation"])) == each["area"]
        for each in annotations
    ],
}))
