// Besides its form and its sink, a loop is compiled for a layout of positions and for a mask.
// Choosing either as it runs slows the lightest loops by a tenth, but each loop adds to the download.

import { Mask } from '../enums';

/** The members of a class that has no fields, such as a variant, a form or a sink. They are all inlined. */
export function membersOf<T>(): T {
  return changetype<T>(0);
}

/** Float32 x y z, a vertex after a vertex. */
@unmanaged
export class Packed {
  @inline separate(_gap: usize): bool {
    return false;
  }
}

/** A float32 array for each axis. */
@unmanaged
export class Separate {
  @inline separate(_gap: usize): bool {
    return true;
  }
}

/** Either of those. */
@unmanaged
export class AnyLayout {
  @inline separate(gap: usize): bool {
    return gap !== 0;
  }
}

/** Either of those, for a transform that shears. */
@unmanaged
export class Sheared extends AnyLayout {
  @inline get shears(): bool {
    return true;
  }
}

/** Layout `L` in float64. */
@unmanaged
export class Double<L> {
  @inline separate(gap: usize): bool {
    return membersOf<L>().separate(gap);
  }

  @inline get double(): bool {
    return true;
  }
}

@unmanaged
export class Unmasked {
  @inline get mask(): Mask {
    return Mask.None;
  }
}

@unmanaged
export class MaskBehind {
  @inline get mask(): Mask {
    return Mask.Behind;
  }
}

@unmanaged
export class MaskOutside {
  @inline get mask(): Mask {
    return Mask.Outside;
  }
}
