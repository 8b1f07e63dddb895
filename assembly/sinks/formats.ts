// The sinks that store projected vertices.

import { Field, Form, Format } from '../record';
import { storeXy, storeXyz, storeXyzRotated, storeXyzw } from '../simd/transpose';
import { integer } from '../workspace';

/** Stores four vertices, packed, and returns the advanced cursor. */
function storePacked(format: Format, x: v128, y: v128, z: v128, w: v128, output: usize): usize {
  if (format === Format.Xyz) {
    inline.always(storeXyz(output, x, y, z));
    return output + 48;
  }
  if (format === Format.Xy) {
    inline.always(storeXy(output, x, y));
    return output + 32;
  }
  inline.always(storeXyzw(output, x, y, z, w));
  return output + 64;
}

/** The same, to arrays that lie `gap` bytes apart. */
function storeSeparate(format: Format, x: v128, y: v128, z: v128, w: v128, output: usize, gap: usize): usize {
  v128.store(output, x);
  v128.store(output + gap, y);
  if (format !== Format.Xy) v128.store(output + 2 * gap, z);
  if (format >= Format.Xyzw) v128.store(output + 3 * gap, w);
  return output + 16;
}

@unmanaged
class Divided {
  @inline get divides(): bool {
    return true;
  }
}

@unmanaged
export class Xy extends Divided {
  @inline take(_form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    return inline.always(storePacked(Format.Xy, x, y, z, w, output));
  }
}

@unmanaged
export class Xyz extends Divided {
  @inline take(_form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    return inline.always(storePacked(Format.Xyz, x, y, z, w, output));
  }
}

@unmanaged
export class Xyzw extends Divided {
  @inline take(_form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    return inline.always(storePacked(Format.Xyzw, x, y, z, w, output));
  }
}

@unmanaged
export class Clip {
  @inline get divides(): bool {
    return false;
  }

  @inline take(_form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    return inline.always(storePacked(Format.Clip, x, y, z, w, output));
  }
}

/** The bits of `Xyz` by other shuffles, which Firefox runs faster and V8 slower. */
@unmanaged
export class XyzRotated extends Divided {
  @inline get rotated(): bool {
    return true;
  }

  @inline take(_form: Form, _at: u32, x: v128, y: v128, z: v128, _w: v128, _index: v128, output: usize): usize {
    inline.always(storeXyzRotated(output, x, y, z));
    return output + 48;
  }
}

/** Any format and layout. It chooses as it goes, so that rarer calls do not each add four loops to the download. */
@unmanaged
export class AnyFormat {
  @inline get divides(): bool {
    return integer(changetype<usize>(this), Field.Format) !== Format.Clip;
  }

  @inline take(_form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    const format = <Format>integer(changetype<usize>(this), Field.Format);
    const gap = integer(changetype<usize>(this), Field.OutputGap);
    return gap
      ? inline.always(storeSeparate(format, x, y, z, w, output, gap))
      : inline.always(storePacked(format, x, y, z, w, output));
  }
}

/** Divided x, y and z, each to an array of its own. */
@unmanaged
export class SeparateXyz extends Divided {
  @inline take(_form: Form, _at: u32, x: v128, y: v128, z: v128, w: v128, _index: v128, output: usize): usize {
    const gap = integer(changetype<usize>(this), Field.OutputGap);
    return inline.always(storeSeparate(Format.Xyz, x, y, z, w, output, gap));
  }
}
