// Vectors of about 46 significant bits, each the sum of two floats, for clipping. An edge a million
// units long that passes one unit from the eye would otherwise miss its place by many pixels.
// After Dekker, "A floating-point technique for extending the available precision" (1971).

#include "../common/object.wgsl"
#include "../common/view.wgsl"

struct Wide {
  high: vec4f,
  low: vec4f,
}

fn widen(value: vec4f) -> Wide {
  return Wide(value, vec4f());
}

fn negate(a: Wide) -> Wide {
  return Wide(-a.high, -a.low);
}

fn exactSum(a: vec4f, b: vec4f) -> Wide {
  let sum = pin(a + b);
  let fromB = pin(sum - a);
  return Wide(sum, pin(pin(a - pin(sum - fromB)) + pin(b - fromB)));
}

fn wideSum(a: Wide, b: Wide) -> Wide {
  let sum = exactSum(a.high, b.high);
  return exactSum(sum.high, pin(sum.low + a.low + b.low));
}

// The leading 12 bits: the product of two such halves is exact.
fn upperHalf(value: vec4f) -> vec4f {
  return bitcast<vec4f>(bitcast<vec4u>(value) & vec4u(0xfffff000u));
}

fn wideProduct(a: Wide, b: Wide) -> Wide {
  let aUpper = upperHalf(a.high);
  let bUpper = upperHalf(b.high);
  let aLower = pin(a.high - aUpper);
  let bLower = pin(b.high - bUpper);
  let product = pin(a.high * b.high);
  let error = pin(pin(pin(aUpper * bUpper - product) + aUpper * bLower) + aLower * bUpper);
  return Wide(product, pin(error + aLower * bLower + a.high * b.low + a.low * b.high));
}

// The result fills every component.
fn wideDot(a: Wide, b: Wide) -> Wide {
  let terms = wideProduct(a, b);
  let pairs = wideSum(terms, Wide(terms.high.yxwz, terms.low.yxwz));
  let sum = wideSum(pairs, Wide(pairs.high.zwxy, pairs.low.zwxy));
  return Wide(sum.high.xxxx, sum.low.xxxx);
}

fn wideTransform(high: mat4x4f, low: mat4x4f, vector: Wide) -> Wide {
  var result = Wide();
  for (var i = 0; i < 4; i++) {
    let component = Wide(vec4f(vector.high[i]), vec4f(vector.low[i]));
    result = wideSum(result, wideProduct(Wide(high[i], low[i]), component));
  }
  return result;
}

fn wideClipPosition(object: Object, position: vec3f) -> Wide {
  let high = transpose(object.rows);
  let low = mat4x4f(vec4f(), vec4f(), vec4f(), vec4f(object.translationLow, 0));
  let world = wideTransform(high, low, widen(vec4f(position, 1)));
  let origin = wideProduct(Wide(vec4f(view.origin, 0), vec4f(view.originLow, 0)), Wide(world.high.wwww, world.low.wwww));
  let relative = wideSum(world, negate(origin));
  return wideTransform(view.clipFromRelative, view.clipFromRelativeLow, relative);
}

// Where a plane cuts an edge, given the signed distance of each end. Callers name the ends by which
// is inside, so the two triangles at an edge get the same point.
fn planeCrossing(inside: Wide, insideDistance: Wide, outside: Wide, outsideDistance: Wide) -> Wide {
  // The point is homogeneous, so this scale need not be exact.
  let scale = widen(pin(1 / (insideDistance.high - outsideDistance.high)));
  return wideSum(
    wideProduct(inside, wideProduct(negate(outsideDistance), scale)),
    wideProduct(outside, wideProduct(insideDistance, scale)),
  );
}

// Rounded once, so that a surface of constant depth keeps it at the corners that clipping makes.
fn wideProject(clip: Wide) -> vec4f {
  let w = Wide(clip.high.wwww, clip.low.wwww);
  let estimate = pin(clip.high / w.high);
  return estimate + pin(wideSum(clip, negate(wideProduct(widen(estimate), w))).high / w.high);
}

// By the bits, since a compiler may assume that no float is infinite or NaN.
fn isFinite(value: vec4f) -> bool {
  const exponent = vec4u(0x7f800000u);
  return all((bitcast<vec4u>(value) & exponent) != exponent);
}
