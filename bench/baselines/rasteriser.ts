// A depth and id rasteriser in pure JS. Like the kernel it projects each vertex once, steps through
// the boxes of small triangles and scans the rows of large ones. It does no clipping, and has no fill rule.

// biome-ignore-all lint/complexity/useMathMinMax: Math.min and Math.max are slower, for their care of NaN and -0

import type { DepthMap } from 'nearplane';
import type { Floats } from '../scenes/cloud.js';

// biome-ignore format: a row a line
export function rasteriser(p: Floats, triangles: Uint32Array, width: number, height: number): (m: Float64Array) => DepthMap {
  const screen = new Float32Array(p.length);
  const depth = new Float32Array(width * height), index = new Int32Array(width * height);

  function project(m: Float64Array): void {
    const wx = m[3], wy = m[7], wz = m[11], w1 = m[15], a = width / 2, b = height / 2;
    const xx = a * (wx + m[0]), xy = a * (wy + m[4]), xz = a * (wz + m[8]), x1 = a * (w1 + m[12]);
    const yx = b * (wx - m[1]), yy = b * (wy - m[5]), yz = b * (wz - m[9]), y1 = b * (w1 - m[13]);
    for (let i = 0; i < p.length; i += 3) {
      const x = p[i], y = p[i + 1], z = p[i + 2], r = 1 / (wx * x + wy * y + wz * z + w1);
      screen[i] = (xx * x + xy * y + xz * z + x1) * r - 0.5;
      screen[i + 1] = (yx * x + yy * y + yz * z + y1) * r - 0.5;
      screen[i + 2] = r;
    }
  }

  function draw(first: number, end: number): void {
    for (let t = first; t < end; t++) {
      const a = triangles[3 * t] * 3, b = triangles[3 * t + 1] * 3, c = triangles[3 * t + 2] * 3;
      const ax = screen[a], ay = screen[a + 1], bx = screen[b], by = screen[b + 1], cx = screen[c], cy = screen[c + 1];
      const top = Math.max(0, Math.ceil(ay < by ? (ay < cy ? ay : cy) : by < cy ? by : cy) | 0);
      const bottom = Math.min(height - 1, Math.floor(ay > by ? (ay > cy ? ay : cy) : by > cy ? by : cy) | 0);
      if (top > bottom) continue;
      const left = Math.max(0, Math.ceil(ax < bx ? (ax < cx ? ax : cx) : bx < cx ? bx : cx) | 0);
      const right = Math.min(width - 1, Math.floor(ax > bx ? (ax > cx ? ax : cx) : bx > cx ? bx : cx) | 0);
      if (left > right) continue;

      // The weights u and v of corners b and c, at the box's first pixel, and their steps.
      const r = 1 / ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax));
      const ux = (cy - ay) * r, uy = (ax - cx) * r, vx = (ay - by) * r, vy = (bx - ax) * r;
      let u = (left - ax) * ux + (top - ay) * uy, v = (left - ax) * vx + (top - ay) * vy;
      const q = screen[a + 2], qu = screen[b + 2] - q, qv = screen[c + 2] - q;
      if (right - left < 4) {
        for (let row = top * width; row <= bottom * width; row += width, u += uy, v += vy) {
          for (let at = row + left, s = u, w = v; at <= row + right; at++, s += ux, w += vx) {
            if ((+(s >= 0) & +(w >= 0) & +(s + w <= 1)) === 0) continue;
            const d = 1 / (q + s * qu + w * qv);
            if (d < depth[at]) { depth[at] = d; index[at] = t; }
          }
        }
        continue;
      }
      const sx = -ux - vx, qx = ux * qu + vx * qv, iu = -1 / ux, iv = -1 / vx, is = -1 / sx;
      for (let row = top * width + left; row <= bottom * width + left; row += width, u += uy, v += vy) {
        let from = 0, to = right - left;
        const eu = u * iu, ev = v * iv, es = (1 - u - v) * is;
        if (ux >= 0) { if (eu > from) from = eu; } else if (eu < to) to = eu;
        if (vx >= 0) { if (ev > from) from = ev; } else if (ev < to) to = ev;
        if (sx >= 0) { if (es > from) from = es; } else if (es < to) to = es;
        const start = Math.ceil(from) | 0, last = row + (Math.floor(to) | 0);
        for (let at = row + start, near = q + u * qu + v * qv + start * qx; at <= last; at++, near += qx) {
          const d = 1 / near;
          if (d < depth[at]) { depth[at] = d; index[at] = t; }
        }
      }
    }
  }

  return (m) => {
    depth.fill(Infinity);
    index.fill(-1);
    project(m);
    for (let t = 0, count = triangles.length / 3; t < count; t += 4096) draw(t, Math.min(count, t + 4096));
    return { depth, index };
  };
}
