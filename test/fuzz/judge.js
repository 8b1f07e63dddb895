// Judges the results of the operations on points by plain float64 arithmetic. Where float32 may go either way, so may a result.

import assert from 'node:assert/strict';
import { depthEnds, inPolygon, projectPoint, transform } from '../support/reference.js';

/** In pixels, and as a part of a depth. */
const PIXEL = 0.05;
const PART = 1e-3;
/** Past this, float32's sums may overflow, and the vertex be taken for one that is not finite. */
const HUGE = 1e19;

/** 1 for yes, -1 for no, and 0 where rounding decides. */
const verdict = (clearance, margin) => (clearance > margin ? 1 : clearance < -margin ? -1 : 0);

/** Each vertex's pixel, its depth, and the verdict on whether it is in the frustum. */
function seen(positions, { viewProjection: matrix, convention, viewport }) {
  const [near, far] = depthEnds(convention);
  const orthographic = matrix[3] === 0 && matrix[7] === 0 && matrix[11] === 0;
  const row = (i) => [0, 4, 8, 12].map((at) => matrix[at + i]);
  const mix = (p, a, q, b) => a.map((value, i) => p * value + q * b[i]);
  const sign = Math.sign(far - near);
  const planes = [
    ...[0, 1].flatMap((axis) => [mix(1, row(3), 1, row(axis)), mix(1, row(3), -1, row(axis))]),
    mix(sign, row(2), -sign * near, row(3)),
    mix(-sign, row(2), sign * far, row(3)),
  ];
  return Array.from({ length: positions.length / 3 }, (_, i) => {
    const point = Array.from(positions.subarray(3 * i, 3 * i + 3));
    if (!point.every(Number.isFinite)) return { inside: -1, invalid: true };
    if (point.some((value) => Math.abs(value) > HUGE)) return { inside: 0, huge: true };
    const [x, y, z] = point;
    const [, , clipZ, w] = transform(matrix, point);
    const reach = orthographic ? Math.hypot(x, y, z) + 30 : Math.abs(w) + 1e-3;
    const clear = planes.map(([a, b, c, d]) => verdict(a * x + b * y + c * z + d, 2e-4 * Math.hypot(a, b, c) * reach));
    const [pixelX, pixelY] = projectPoint(matrix, point, { convention, viewport });
    return {
      x: pixelX,
      y: pixelY,
      w,
      depth: orthographic ? (clipZ - near) / (far - near) : w,
      inside: Math.min(...clear),
    };
  });
}

function distanceToSegment(x, y, [x0, y0, x1, y1]) {
  const along =
    Math.min(1, Math.max(0, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2))) || 0;
  return Math.hypot(x - x0 - along * (x1 - x0), y - y0 - along * (y1 - y0));
}

function inShape({ rect, circle, polygon }, { x, y }) {
  if (circle) return verdict(circle.radius - Math.hypot(x - circle.x, y - circle.y), PIXEL);
  if (rect) {
    const clearance = (value, start, size) => Math.abs(size) / 2 - Math.abs(value - start - size / 2);
    return verdict(Math.min(clearance(x, rect.x, rect.width), clearance(y, rect.y, rect.height)), PIXEL);
  }
  const closed = [...polygon, ...polygon.slice(0, 2)];
  for (let i = 0; i < polygon.length; i += 2) if (distanceToSegment(x, y, closed.slice(i, i + 4)) < PIXEL) return 0;
  return inPolygon(polygon, x, y) ? 1 : -1;
}

const inBoth = (vertex, shape) =>
  vertex.inside < 0 || vertex.huge ? vertex.inside : Math.min(vertex.inside, inShape(shape, vertex));
const isClose = (actual, expected, margin) => Math.abs(actual - expected) <= margin;
const isAsDeep = (actual, { depth }) => isClose(actual, depth, PART * (depth + 1e-2));
const isNoDeeper = (actual, { depth }) => actual <= depth + PART * (depth + 1e-2);

export function assertAscending(list, count) {
  const at = list.findIndex((index, i) => index >= count || (i > 0 && index <= list[i - 1]));
  assert.equal(at, -1, `element ${at} of a list of ${count} things is ${list[at]}`);
}

/** `verdicts` says which indices must be in the list, and which must not. */
function assertList(list, verdicts) {
  assertAscending(list, verdicts.length);
  const listed = new Set(list);
  const wrong = verdicts.findIndex((each, i) => each === (listed.has(i) ? -1 : 1));
  assert.equal(wrong, -1, `vertex ${wrong} is wrongly ${listed.has(wrong) ? 'listed' : 'left out'}`);
}

function each(vertices, holds) {
  const wrong = vertices.findIndex((vertex, i) => !holds(vertex, i));
  assert.equal(wrong, -1, `vertex ${wrong} is wrong: ${JSON.stringify(vertices[wrong])}`);
}

const JUDGES = {
  project(result, vertices, { format = 'xyz', mask }) {
    const at = (i, axis) => (result.x ? result['xyzw'[axis]][i] : result[i * format.length + axis]);
    each(vertices, ({ x, y, w, inside }, i) => {
      if ((mask === 'outside' && inside < 0) || (mask && w < -1e-2)) return Number.isNaN(at(i, 0) + at(i, 1));
      const by = format === 'clip' ? at(i, 3) : 1;
      return inside < 1 || (isClose(at(i, 0) / by, x, PIXEL) && isClose(at(i, 1) / by, y, PIXEL));
    });
  },
  classify: (bits, vertices) =>
    each(vertices, ({ inside, invalid }, i) => (invalid ? bits[i] === 128 : inside !== (bits[i] ? 1 : -1))),
  cull: (list, vertices) =>
    assertList(
      list,
      vertices.map(({ inside }) => inside),
    ),
  select(list, vertices, options) {
    const verdicts = vertices.map((vertex) => inBoth(vertex, options));
    // With occlusion, only what is as near as anything is sure to stay.
    const nearest = vertices.reduce((least, it) => (it.inside < 0 ? least : Math.min(least, it.depth ?? 0)), Infinity);
    const stays = ({ depth }) =>
      !options.occlusion || (depth + PART) * (1 + PART) < nearest + options.occlusion.tolerance;
    assertList(
      list,
      verdicts.map((each, i) => (each === 1 && !stays(vertices[i]) ? 0 : each)),
    );
  },
  pick(index, vertices, circle) {
    if (index !== -1) assert.notEqual(inBoth(vertices[index], { circle }), -1);
    const { depth, huge } = vertices[index] ?? { depth: Infinity };
    each(vertices, (vertex) => huge || inBoth(vertex, { circle }) < 1 || isNoDeeper(depth, vertex));
  },
  snap(found, vertices, circle) {
    const vertex = found && vertices[found.index];
    if (!found || vertex.huge) return;
    assert.notEqual(inBoth(vertex, { circle }), -1);
    assert.ok(isClose(found.x, vertex.x, PIXEL) && isClose(found.y, vertex.y, PIXEL) && isAsDeep(found.depth, vertex));
  },
  depthMap({ depth, index }, vertices, { pointSize = 1 }, { x: left, y: top, width }) {
    const wrong = index.findIndex((drawn, pixel) => {
      if (drawn === -1) return depth[pixel] !== Infinity;
      const vertex = vertices[drawn];
      if (!vertex || vertex.inside < 0 || vertex.huge) return !vertex?.huge;
      const reach = pointSize / 2 + PIXEL;
      const covers =
        isClose(left + (pixel % width) + 0.5, vertex.x, reach) &&
        isClose(top + Math.floor(pixel / width) + 0.5, vertex.y, reach);
      return !covers || !isAsDeep(depth[pixel], vertex);
    });
    assert.equal(wrong, -1, `pixel ${wrong} holds index ${index[wrong]} at depth ${depth[wrong]}`);
    each(vertices, (vertex) => {
      const [x, y] = [vertex.x - left, vertex.y - top];
      if (vertex.inside < 1 || isClose(x, Math.round(x), PIXEL) || isClose(y, Math.round(y), PIXEL)) return true;
      return isNoDeeper(depth[Math.floor(y) * width + Math.floor(x)], vertex);
    });
  },
  screenBounds(box, vertices) {
    const holds = ({ x, y }) =>
      box && x > box.minX - PIXEL && x < box.maxX + PIXEL && y > box.minY - PIXEL && y < box.maxY + PIXEL;
    each(vertices, (vertex) => vertex.inside < 1 || holds(vertex));
    for (const [side, edge] of Object.entries(box ?? {})) {
      const isOnIt = (vertex) =>
        vertex.huge || (vertex.inside >= 0 && isClose(vertex[side[3].toLowerCase()], edge, PIXEL));
      assert.ok(vertices.some(isOnIt), `no vertex is at ${side}`);
    }
  },
};

/** Throws if an operation's result is wrong for packed positions and a camera with no lens. */
export function judge(name, result, positions, camera, options) {
  JUDGES[name](result, seen(positions, camera), options, camera.viewport);
}

/** Throws unless two results have the same bits. All NaNs count as one. */
export function assertSame(actual, expected, what) {
  if (ArrayBuffer.isView(expected)) {
    assert.equal(actual.length, expected.length, `${what}: the lengths differ`);
    for (let i = 0; i < expected.length; i++) {
      if (!Object.is(actual[i], expected[i])) assert.fail(`${what}: element ${i} is ${actual[i]}, not ${expected[i]}`);
    }
  } else if (typeof expected === 'object' && expected !== null && actual !== null) {
    for (const key of Object.keys(expected)) assertSame(actual[key], expected[key], `${what}.${key}`);
  } else {
    assert.equal(actual, expected, `${what} is ${JSON.stringify(actual)}, not ${JSON.stringify(expected)}`);
  }
}

/** The latest call that a property has made, for the report of a failure. */
export const latest = {};

/** A result that no later call can change. */
export function copyOf(result) {
  if (ArrayBuffer.isView(result) || Array.isArray(result)) return result.slice();
  if (typeof result !== 'object' || result === null) return result;
  return Object.fromEntries(Object.entries(result).map(([key, value]) => [key, copyOf(value)]));
}
