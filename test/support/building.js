// Models like those from CAD: long thin triangles, coplanar faces and T-junctions, on round coordinates.

/** Triangles without indices, within about ±10 of `offset` on every axis. */
export function building(random, offset = 0) {
  const triangles = [];
  const round = (low, high) => Math.round(random(low, high) * 2) / 2;
  const addQuad = (a, b, c, d) => triangles.push([a, b, c], [a, c, d]);
  for (let wall = 0; wall < 8; wall++) {
    const [axis, level, middle] = [wall % 3, round(-2, 2) * 4, round(-3, 3)];
    const at = (u, v) => [0, 1, 2].map((i) => [level, u, v][(i + 3 - axis) % 3]);
    // The two halves are cut at different places, so corners of one lie on edges of the other.
    for (const [from, to, step] of [
      [middle - 4, middle, 2],
      [middle, middle + 4, 3],
    ]) {
      for (let v = -6; v < 6; v += step) addQuad(at(from, v), at(to, v), at(to, v + step), at(from, v + step));
    }
  }
  for (let strip = 0; strip < 30; strip++) {
    const [start, end] = [0, 1].map(() => [round(-9, 9), round(-9, 9), round(-9, 9)]);
    const width = 10 ** random(-3, -0.5);
    const across = [random(-1, 1), random(-1, 1), random(-1, 1)];
    const beside = (point, steps) => point.map((value, axis) => value + steps * width * across[axis]);
    for (let i = 0; i < 2; i++) addQuad(beside(start, i), beside(end, i), beside(end, i + 1), beside(start, i + 1));
  }
  return triangles.map((corners) => corners.map((corner) => corner.map((value) => value + offset)));
}
