// The queries in pure JS.

import type { DepthMap, ScreenBounds } from 'nearplane';
import type { Floats } from '../scenes/cloud.js';

/** Comparisons are added up, so that nothing is mispredicted. */
// biome-ignore format: a row a line
export function cullLoop(p: Floats, out: Uint32Array): (m: Float64Array) => Uint32Array {
  return (m) => {
    const xx = m[0], xy = m[4], xz = m[8], x1 = m[12];
    const yx = m[1], yy = m[5], yz = m[9], y1 = m[13];
    const zx = m[2], zy = m[6], zz = m[10], z1 = m[14];
    const wx = m[3], wy = m[7], wz = m[11], w1 = m[15];
    let found = 0;
    for (let i = 0, index = 0, end = p.length; i < end; i += 3, index++) {
      const x = p[i], y = p[i + 1], z = p[i + 2];
      const w = wx * x + wy * y + wz * z + w1;
      const cx = Math.abs(xx * x + xy * y + xz * z + x1);
      const cy = Math.abs(yx * x + yy * y + yz * z + y1);
      const cz = Math.abs(zx * x + zy * y + zz * z + z1);
      out[found] = index;
      found += +(cx <= w) & +(cy <= w) & +(cz <= w);
    }
    return out.subarray(0, found);
  };
}

/** Culling as it is usually written. */
// biome-ignore format: a row a line
export function branchingCullLoop(p: Floats, out: Uint32Array): (m: Float64Array) => Uint32Array {
  return (m) => {
    let found = 0;
    for (let i = 0, index = 0, end = p.length; i < end; i += 3, index++) {
      const x = p[i], y = p[i + 1], z = p[i + 2];
      const w = m[3] * x + m[7] * y + m[11] * z + m[15];
      if (Math.abs(m[1] * x + m[5] * y + m[9] * z + m[13]) > w) continue;
      if (Math.abs(m[0] * x + m[4] * y + m[8] * z + m[12]) > w) continue;
      if (Math.abs(m[2] * x + m[6] * y + m[10] * z + m[14]) <= w) out[found++] = index;
    }
    return out.subarray(0, found);
  };
}

/** Most vertices are rejected by x alone, before any divide. */
// biome-ignore format: a row a line
export function pickLoop(p: Floats, width: number, height: number, atX: number, atY: number, radius: number): (m: Float64Array) => number {
  return (m) => {
    const wx = m[3], wy = m[7], wz = m[11], w1 = m[15];
    // This row gives w times the distance from the point along x, in radii.
    const scale = width / 2 / radius, shift = (width / 2 - atX) / radius;
    const xx = scale * m[0] + shift * wx, xy = scale * m[4] + shift * wy, xz = scale * m[8] + shift * wz, x1 = scale * m[12] + shift * w1;
    let nearest = Infinity, picked = -1;
    for (let i = 0, end = p.length; i < end; i += 3) {
      const x = p[i], y = p[i + 1], z = p[i + 2];
      const w = wx * x + wy * y + wz * z + w1;
      const dx = xx * x + xy * y + xz * z + x1;
      if (Math.abs(dx) > w || w >= nearest) continue;
      const cy = m[1] * x + m[5] * y + m[9] * z + m[13];
      const dy = ((height / 2) * (1 - cy / w) - atY) / radius;
      if ((dx / w) ** 2 + dy * dy > 1 || Math.abs(cy) > w) continue;
      if (Math.abs(m[0] * x + m[4] * y + m[8] * z + m[12]) > w || Math.abs(m[2] * x + m[6] * y + m[10] * z + m[14]) > w) continue;
      nearest = w;
      picked = i / 3;
    }
    return picked;
  };
}

/** The one branch is taken only when a visible vertex widens the box, which soon is rare. */
// biome-ignore format: a row a line
export function boundsLoop(p: Floats, width: number, height: number): (m: Float64Array) => ScreenBounds {
  return (m) => {
    const xx = m[0], xy = m[4], xz = m[8], x1 = m[12];
    const yx = m[1], yy = m[5], yz = m[9], y1 = m[13];
    const wx = m[3], wy = m[7], wz = m[11], w1 = m[15];
    let left = Infinity, right = -Infinity, low = Infinity, high = -Infinity;
    for (let i = 0, end = p.length; i < end; i += 3) {
      const x = p[i], y = p[i + 1], z = p[i + 2];
      const w = wx * x + wy * y + wz * z + w1, r = 1 / w;
      const u = (xx * x + xy * y + xz * z + x1) * r, v = (yx * x + yy * y + yz * z + y1) * r;
      if ((+(Math.abs(u) <= 1) & +(Math.abs(v) <= 1) & (+(u < left) | +(u > right) | +(v < low) | +(v > high))) === 0) continue;
      if (Math.abs(m[2] * x + m[6] * y + m[10] * z + m[14]) > w) continue;
      left = Math.min(left, u);
      right = Math.max(right, u);
      low = Math.min(low, v);
      high = Math.max(high, v);
    }
    return { minX: ((left + 1) * width) / 2, minY: ((1 - high) * height) / 2, maxX: ((right + 1) * width) / 2, maxY: ((1 - low) * height) / 2 };
  };
}

/** Receives `count` vertices as pixel x, pixel y, w and index, four numbers each. */
export type Consumer = (fragments: Float64Array, count: number) => void;

/** Passes on the visible vertices in a box of pixels, a cache-sized block at a time, with no branch. */
// biome-ignore format: a row a line
export function fragmentLoop(p: Floats, width: number, height: number, box: ScreenBounds, consume: Consumer): (m: Float64Array) => void {
  const fragments = new Float64Array(4 * 512);
  const midX = (box.minX + box.maxX) / 2, halfX = (box.maxX - box.minX) / 2;
  const midY = (box.minY + box.maxY) / 2, halfY = (box.maxY - box.minY) / 2;
  return (m) => {
    const wx = m[3], wy = m[7], wz = m[11], w1 = m[15], a = width / 2, b = height / 2;
    const xx = a * (wx + m[0]), xy = a * (wy + m[4]), xz = a * (wz + m[8]), x1 = a * (w1 + m[12]);
    const yx = b * (wx - m[1]), yy = b * (wy - m[5]), yz = b * (wz - m[9]), y1 = b * (w1 - m[13]);
    const zx = m[2], zy = m[6], zz = m[10], z1 = m[14];
    for (let i = 0, index = 0; i < p.length; ) {
      let found = 0;
      for (const end = Math.min(p.length, i + 3 * 512); i < end; i += 3, index++) {
        const x = p[i], y = p[i + 1], z = p[i + 2];
        const w = wx * x + wy * y + wz * z + w1, r = 1 / w;
        const u = (xx * x + xy * y + xz * z + x1) * r, v = (yx * x + yy * y + yz * z + y1) * r;
        const at = found << 2;
        fragments[at] = u;
        fragments[at + 1] = v;
        fragments[at + 2] = w;
        fragments[at + 3] = index;
        found += +(Math.abs(u - midX) < halfX) & +(Math.abs(v - midY) < halfY) & +(Math.abs(zx * x + zy * y + zz * z + z1) <= w);
      }
      consume(fragments, found);
    }
  };
}

export function depthConsumer({ depth, index }: DepthMap, width: number): Consumer {
  return (fragments, count) => {
    for (let at = 0; at < count * 4; at += 4) {
      const pixel = (fragments[at + 1] | 0) * width + (fragments[at] | 0);
      if (fragments[at + 2] < depth[pixel]) {
        depth[pixel] = fragments[at + 2];
        index[pixel] = fragments[at + 3];
      }
    }
  };
}
