// The sinks that store projected vertices.

import { Form, Format } from '../enums';
import { into, Region } from '../memory/region';
import { Transform } from '../records/transform';
import { storeXy, storeXyz, storeXyzRotated, storeXyzw } from '../simd/transpose';
import { membersOf } from '../transform/variants';
import { Workspace } from '../workspace/workspace';

/** Stores four vertices, packed, and returns the advanced cursor. */
function storePacked(format: Format, x: v128, y: v128, z: v128, w: v128, region: Region, output: usize): usize {
  if (format === Format.Xyz) {
    inline.always(storeXyz(region, output, x, y, z));
    return output + 48;
  }
  if (format === Format.Xy) {
    inline.always(storeXy(region, output, x, y));
    return output + 32;
  }
  inline.always(storeXyzw(region, output, x, y, z, w));
  return output + 64;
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

  @inline get ignoresIndex(): bool {
    return true;
  }

  @inline divides(_workspace: Workspace): bool {
    return membersOf<F>().format !== Format.Clip;
  }
}

/** Format `F`, a vertex after a vertex. */
@unmanaged
export class ToPacked<F> extends ToFormat<F> {
  // biome-ignore format: the sinks' parameters
  @inline take(
    _workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    return inline.always(storePacked(membersOf<F>().format, x, y, z, w, region, output));
  }
}

/** Format `F`, in an array for each axis. */
@unmanaged
export class ToSeparate<F> extends ToFormat<F> {
  @inline get takesTurns(): bool {
    return true;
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
  @inline get rotated(): bool {
    return true;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    _workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, _w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    inline.always(storeXyzRotated(region, output, x, y, z));
    return output + 48;
  }
}
