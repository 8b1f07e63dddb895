// The test of a circle, in float32. A point on the circle is inside it.

import { Circle } from '../records/screen';
import { Workspace } from '../workspace/workspace';

export function isInCircle(circle: Circle, x: f32, y: f32): bool {
  const dx = x - <f32>circle.x;
  const dy = y - <f32>circle.y;
  const radius = <f32>circle.radius;
  return dx * dx + dy * dy <= radius * radius;
}

/** Sets the index of each fragment outside the job's circle to -1. */
export function dropOutsideCircle(workspace: Workspace, count: u32): void {
  const circle = workspace.job.circle;
  const fragments = workspace.fragments;
  const centreX = f32x4.splat(<f32>circle.x);
  const centreY = f32x4.splat(<f32>circle.y);
  const square = f32x4.splat(<f32>circle.radius * <f32>circle.radius);
  for (let i: u32 = 0; i < count; i += 4) {
    const dx = f32x4.sub(fragments.x.vector(i), centreX);
    const dy = f32x4.sub(fragments.y.vector(i), centreY);
    const inside = f32x4.le(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)), square);
    fragments.index.setVector(i, v128.or(fragments.index.vector(i), v128.not(inside)));
  }
}
