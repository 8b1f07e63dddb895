// Plain float64 versions of the operations. They share no code with the library.

const WEBGL = { handedness: 'right', depth: 'minus-one-to-one' };

export function transform(m, [x, y, z, w = 1]) {
  return [0, 1, 2, 3].map((row) => m[row] * x + m[row + 4] * y + m[row + 8] * z + m[row + 12] * w);
}

/** NDC z on the near plane and on the far plane. */
export function depthEnds(convention = WEBGL) {
  const ends = [convention.depth === 'zero-to-one' ? 0 : -1, 1];
  return convention.reversedZ ? ends.reverse() : ends;
}

export function projectPoint(matrix, point, { convention = WEBGL, viewport, format = 'xyz' } = {}) {
  const clip = transform(matrix, point);
  const w = clip[3];
  if (format === 'clip' && !viewport) return clip;
  let [x, y, z] = clip.map((value) => value / w);
  if (viewport) {
    const upward = convention.flipY ? -y : y;
    x = (viewport.x ?? 0) + ((x + 1) / 2) * viewport.width;
    y = (viewport.y ?? 0) + ((1 + (viewport.origin === 'bottom-left' ? upward : -upward)) / 2) * viewport.height;
    if (convention.depth !== 'zero-to-one') z = (z + 1) / 2;
  }
  return { xy: [x, y], xyz: [x, y, z], xyzw: [x, y, z, w], clip: [x * w, y * w, z * w, w] }[format];
}

/** How far inside each plane a point is, in the order of the clip bits, with w last. */
function clearances(matrix, point, convention = WEBGL) {
  const [near, far] = depthEnds(convention);
  const sign = Math.sign(far - near);
  const [x, flipped, , w] = transform(matrix, point);
  const y = convention.flipY ? -flipped : flipped;
  // The rows are subtracted before the point is applied, which an infinite far plane needs.
  const plane = (end) =>
    [0, 4, 8, 12].reduce((sum, at, i) => sum + (matrix[at + 2] - end * matrix[at + 3]) * (point[i] ?? 1), 0);
  return [w + x, w - x, w + y, w - y, sign * plane(near), -sign * plane(far), w];
}

export function classifyPoint(matrix, point, convention) {
  if (!point.every(Number.isFinite)) return 128;
  return clearances(matrix, point, convention).reduce(
    (bits, gap, i) => bits | (gap < 0 || (i === 6 && gap === 0) ? 1 << i : 0),
    0,
  );
}

/** The bits that differ somewhere within `margin` of a point, which float32 may give either way. */
export function doubtfulBits(matrix, point, convention, margin) {
  const bits = classifyPoint(matrix, point, convention);
  let doubtful = 0;
  for (let corner = 0; corner < 8; corner++) {
    const moved = point.map((value, axis) => (axis < 3 ? value + (corner & (1 << axis) ? margin : -margin) : value));
    doubtful |= bits ^ classifyPoint(matrix, moved, convention);
  }
  return doubtful;
}

/** The even-odd rule. */
export function inPolygon(polygon, x, y) {
  let inside = false;
  for (let i = 0, j = polygon.length - 2; i < polygon.length; j = i, i += 2) {
    const [x0, y0, x1, y1] = [polygon[j], polygon[j + 1], polygon[i], polygon[i + 1]];
    if (y0 > y !== y1 > y && x < ((x1 - x0) * (y - y0)) / (y1 - y0) + x0) inside = !inside;
  }
  return inside;
}
