// A made-up scan of a round hall with columns and a dome, for the lenses that look all round.

import type { Model } from './model.js';

const POINTS = 1_500_000;
const COLUMNS = 12;

/** Each takes two numbers from 0 to 1 to a radius, an angle and a height. */
const PARTS: ((u: number, v: number) => [number, number, number])[] = [
  (u, v) => [10 * u, v, -2.5 + 0.12 * Math.floor(Math.max(0, 10 * u - 6) * 2)],
  (u, v) => {
    const niche = Math.max(0, 1 - ((((v * COLUMNS) % 1) - 0.5) * 3.4) ** 2 - Math.max(0, 5 * u - 2.8) ** 2);
    return [10 + 1.2 * Math.sqrt(niche), v, -1.6 + 5 * u];
  },
  (u, v) => {
    const radius = 10 + 0.5 * Number((v * 2 * COLUMNS) % 1 > 0.25 && (u * 7) % 1 > 0.25);
    return [radius * Math.cos(1.35 * u), v, 3.4 + 0.6 * radius * Math.sin(1.35 * u)];
  },
  (u, v) => {
    const round = 2 * Math.PI * COLUMNS * v;
    const radius = Math.abs(u - 0.5) > 0.46 ? 0.6 : 0.4 + 0.03 * Math.cos(10 * round);
    return [
      5.5 + radius * Math.cos(round),
      Math.floor(v * COLUMNS) / COLUMNS + (radius * Math.sin(round)) / (11 * Math.PI),
      -2.5 + 6 * u,
    ];
  },
];

export function makeHall(): Model {
  const positions = new Float32Array(POINTS * 3);
  for (let i = 0; i < POINTS; i++) {
    // Steps by the plastic number spread points evenly over a square.
    const [radius, turn, height] = PARTS[i % PARTS.length](((i >> 2) * 0.7548776662) % 1, ((i >> 2) * 0.569840291) % 1);
    positions[3 * i] = radius * Math.cos(2 * Math.PI * turn);
    positions[3 * i + 1] = height;
    positions[3 * i + 2] = radius * Math.sin(2 * Math.PI * turn);
  }
  return { positions, triangles: new Uint32Array(0), up: 1 };
}
