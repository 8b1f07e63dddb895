// The sinks that store projected vertices.

import { Form, Format } from '../enums';
import { readBack } from '../load/prefetch';
import { into, Region } from '../memory/region';
import { Transform } from '../records/transform';
import { storeXy, storeXyz, storeXyzRotated, storeXyzw } from '../simd/transpose';
import { membersOf } from '../transform/variants';
import { Workspace } from '../workspace/workspace';

/** The bytes of a vertex. */
export function packedBytes(format: Format): usize {
  return format === Format.Xy ? 8 : format === Format.Xyz ? 12 : 16;
}

/** Stores four vertices, packed. */
function storePacked(format: Format, x: v128, y: v128, z: v128, w: v128, region: Region, output: usize): void {
  if (format === Format.Xy) inline.always(storeXy(region, output, x, y));
  else if (format === Format.Xyz) inline.always(storeXyz(region, output, x, y, z));
  else inline.always(storeXyzw(region, output, x, y, z, w));
}

/** The same, to arrays that lie `gap` bytes apart. */
function storeSeparate(
  format: Format,
  x: v128,
  y: v128,
  z: v128,
  w: v128,
  region: Region,
  output: usize,
  gap: usize,
): usize {
  v128.store(into(region, output), x);
  v128.store(into(region, output + gap), y);
  if (format !== Format.Xy) v128.store(into(region, output + 2 * gap), z);
  if (format >= Format.Xyzw) v128.store(into(region, output + 3 * gap), w);
  return output + 16;
}

// AssemblyScript specialises on types only, so each format is given one.
@unmanaged
export class Xy {
  @inline get format(): Format {
    return Format.Xy;
  }
}
@unmanaged
export class Xyz {
  @inline get format(): Format {
    return Format.Xyz;
  }
}
@unmanaged
export class Xyzw {
  @inline get format(): Format {
    return Format.Xyzw;
  }
}
@unmanaged
export class Clip {
  @inline get format(): Format {
    return Format.Clip;
  }
}

@unmanaged
class ToFormat<F> {
  @inline get format(): Format {
    return membersOf<F>().format;
  }

  @inline divides(_workspace: Workspace): bool {
    return membersOf<F>().format !== Format.Clip;
  }
}

/** Format `F`, a vertex after a vertex. */
@unmanaged
export class ToPacked<F> extends ToFormat<F> {
  @inline get bytes(): usize {
    return 4 * packedBytes(membersOf<F>().format);
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    inline.always(storePacked(membersOf<F>().format, x, y, z, w, region, output));
    inline.always(readBack(workspace, output));
    return output + this.bytes;
  }
}

/** Format `F`, in an array for each axis. */
@unmanaged
export class ToSeparate<F> extends ToFormat<F> {
  @inline get bytes(): usize {
    return 16;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    return inline.always(storeSeparate(membersOf<F>().format, x, y, z, w, region, output, workspace.target.gap));
  }
}

/** The bits of `ToPacked<Xyz>` by other shuffles, which Firefox runs faster and V8 slower. It is for packed positions alone. */
@unmanaged
export class ToRotatedXyz extends ToFormat<Xyz> {
  @inline get bytes(): usize {
    return 48;
  }

  @inline get rotated(): bool {
    return true;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, _w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    inline.always(storeXyzRotated(region, output, x, y, z));
    inline.always(readBack(workspace, output));
    return output + this.bytes;
  }
}
