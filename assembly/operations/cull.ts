import { Form } from '../enums';
import { resolveList } from '../finish/indices';
import { into, Region } from '../memory/region';
import { Transform } from '../records/transform';
import { keptBytes, keptIndices } from '../simd/compact';
import { outsideByXyw, outsideByZ } from '../sinks/frustum';
import { isFlat } from '../transform/forms';
import { sweep } from '../transform/sweep';
import { Workspace } from '../workspace/workspace';

@unmanaged
class Cull {
  @inline divides(_workspace: Workspace): bool {
    return false;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    _workspace: Workspace, form: Form, transform: Transform,
    x: v128, y: v128, z: v128, w: v128, index: v128, region: Region, output: usize,
  ): usize {
    let outside = inline.always(outsideByXyw(form, x, y, w, f32x4.splat(transform.minW), f32x4.splat(transform.maxW)));
    if (!isFlat(form)) outside = v128.or(outside, inline.always(outsideByZ(transform, z, w)));
    const mask = i32x4.bitmask(outside) ^ 15;
    v128.store(into(region, output), keptIndices(mask, index));
    return output + keptBytes(mask);
  }
}

/**
 * Lists the vertices inside the frustum.
 * @noinline
 */
export function cull(workspace: Workspace, input: usize, region: Region, output: usize, first: u32, count: u32): usize {
  const end = sweep<Cull>(workspace, workspace.job.transform, input, region, output, first, count);
  return resolveList(workspace.source, region, output, end);
}
