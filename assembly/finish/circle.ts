import { Field } from '../record';
import { splat } from '../workspace';

/** All ones in the lanes that are inside the job's circle, or on it. */
export function inCircle(job: usize, x: v128, y: v128): v128 {
  const dx = f32x4.sub(x, splat(job, Field.CircleX));
  const dy = f32x4.sub(y, splat(job, Field.CircleY));
  const radius = splat(job, Field.CircleRadius);
  const distance = f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy));
  return f32x4.le(distance, f32x4.mul(radius, radius));
}
