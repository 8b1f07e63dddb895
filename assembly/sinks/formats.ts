// The sinks that store projected vertices.

import { Form, Format } from '../enums';
import { into, Region } from '../memory/region';
import { Transform } from '../records/transform';
import { storeXy, storeXyz, storeXyzRotated, storeXyzw } from '../simd/transpose';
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

@unmanaged
class Divided {
  @inline divides(_workspace: Workspace): bool {
    return true;
  }
}

@unmanaged
export class Xy extends Divided {
  // biome-ignore format: the sinks' parameters
  @inline take(
    _workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    return inline.always(storePacked(Format.Xy, x, y, z, w, region, output));
  }
}

@unmanaged
export class Xyz extends Divided {
  // biome-ignore format: the sinks' parameters
  @inline take(
    _workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    return inline.always(storePacked(Format.Xyz, x, y, z, w, region, output));
  }
}

@unmanaged
export class Xyzw extends Divided {
  // biome-ignore format: the sinks' parameters
  @inline take(
    _workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    return inline.always(storePacked(Format.Xyzw, x, y, z, w, region, output));
  }
}

@unmanaged
export class Clip {
  @inline divides(_workspace: Workspace): bool {
    return false;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    _workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    return inline.always(storePacked(Format.Clip, x, y, z, w, region, output));
  }
}

/** The bits of `Xyz` by other shuffles, which Firefox runs faster and V8 slower. */
@unmanaged
export class XyzRotated extends Divided {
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

/** Any format and layout. It chooses as it goes, so that rarer calls do not each add four loops to the download. */
@unmanaged
export class AnyFormat {
  @inline divides(workspace: Workspace): bool {
    return workspace.job.projection.format !== Format.Clip;
  }

  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    const format = workspace.job.projection.format;
    const gap = workspace.target.gap;
    return gap
      ? inline.always(storeSeparate(format, x, y, z, w, region, output, gap))
      : inline.always(storePacked(format, x, y, z, w, region, output));
  }
}

/** Divided x, y and z, each to an array of its own. */
@unmanaged
export class SeparateXyz extends Divided {
  // biome-ignore format: the sinks' parameters
  @inline take(
    workspace: Workspace, _form: Form, _transform: Transform,
    x: v128, y: v128, z: v128, w: v128, _index: v128, region: Region, output: usize,
  ): usize {
    const gap = workspace.target.gap;
    return inline.always(storeSeparate(Format.Xyz, x, y, z, w, region, output, gap));
  }
}
