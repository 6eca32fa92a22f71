"""Prints what ezdxf finds in a DXF, as JSON."""

import json
import sys

import ezdxf
from ezdxf import path

document = ezdxf.readfile(sys.argv[1])
audit = document.audit()
space = document.modelspace()


def outline(entity):
    points = list(path.make_path(entity).flattening(0.0001))
    area = sum(a.x * b.y - a.y * b.x for a, b in zip(points, points[1:])) / 2
    return {"type": entity.dxftype(), "isClosed": entity.dxftype() == "CIRCLE" or entity.closed, "area": abs(area)}


print(json.dumps({
    "faults": [fault.message for fault in audit.errors + audit.fixes],
    "unit": ezdxf.units.decode(document.units),
    "layers": {layer.dxf.name: [layer.dxf.linetype, layer.dxf.lineweight] for layer in document.layers},
    "cuts": [outline(entity) for entity in space.query('*[layer=="CUT"]')],
    "texts": [text.dxf.text for text in space.query("TEXT")],
}))
