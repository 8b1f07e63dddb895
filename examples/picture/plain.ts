// `depthMap` in pure JS, to time nearplane against: the matrix in locals, and one reciprocal.

import type { DepthMap } from 'nearplane';

// biome-ignore format: a row a line
export function plainDepthMap(p: Float32Array | Float64Array, m: Float64Array, width: number, height: number, map: DepthMap): DepthMap {
  const depth = map.depth.fill(Infinity), index = map.index.fill(-1);
  const wx = m[3], wy = m[7], wz = m[11], w1 = m[15], a = width / 2, b = height / 2;
  const ux = a * (wx + m[0]), uy = a * (wy + m[4]), uz = a * (wz + m[8]), u1 = a * (w1 + m[12]);
  const vx = b * (wx - m[1]), vy = b * (wy - m[5]), vz = b * (wz - m[9]), v1 = b * (w1 - m[13]);
  const zx = m[2], zy = m[6], zz = m[10], z1 = m[14];
  const flat = wx === 0 && wy === 0 && wz === 0;
  for (let i = 0, vertex = 0; i < p.length; i += 3, vertex++) {
    const x = p[i], y = p[i + 1], z = p[i + 2];
    const w = wx * x + wy * y + wz * z + w1, r = 1 / w;
    const u = (ux * x + uy * y + uz * z + u1) * r, v = (vx * x + vy * y + vz * z + v1) * r;
    const clipZ = zx * x + zy * y + zz * z + z1;
    if (!(u >= 0 && u < width && v >= 0 && v < height && Math.abs(clipZ) <= w)) continue;
    const pixel = (v | 0) * width + (u | 0), distance = flat ? (clipZ + 1) / 2 : w;
    if (distance < depth[pixel]) {
      depth[pixel] = distance;
      index[pixel] = vertex;
    }
  }
  return map;
}

export function emptyMap(width: number, height: number): DepthMap {
  return { depth: new Float32Array(width * height), index: new Int32Array(width * height) };
}
