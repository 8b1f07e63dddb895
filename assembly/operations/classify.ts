import { Form } from '../enums';
import { into, Region } from '../memory/region';
import { Transform } from '../records/transform';
import { clipBits } from '../sinks/frustum';
import { sweep } from '../transform/sweep';
import { Workspace } from '../workspace/workspace';

@unmanaged
export class Classify {
  @inline divides(_workspace: Workspace): bool {
    return false;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    _workspace: Workspace, form: Form, transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    v128.store32_lane(into(region, output), inline.always(clipBits(transform, form, x, y, z, w)), 0);
    return output + 4;
  }
}

/**
 * Writes a byte of clip bits for each vertex.
 * @noinline
 */
export function classify(workspace: Workspace, input: usize, region: Region, output: usize, count: u32): usize {
  return sweep<Classify>(workspace, workspace.job.transform, input, region, output, 0, count);
}
