// Besides its form and its sink, a loop is compiled for a layout of positions and for a mask.
// Choosing either as it runs slows the lightest loops by a tenth, but each loop adds to the download.

import { Mask } from '../enums';
import { Workspace } from '../workspace/workspace';

/** The members of a class that has no fields, such as a variant, a form or a sink. They are all inlined. */
export function membersOf<T>(): T {
  return changetype<T>(0);
}

@unmanaged
export class Packed {
  @inline separate(_workspace: Workspace): bool {
    return false;
  }
}

@unmanaged
export class Separate {
  @inline separate(_workspace: Workspace): bool {
    return true;
  }
}

@unmanaged
export class AnyLayout {
  @inline separate(workspace: Workspace): bool {
    return workspace.source.gap !== 0;
  }
}

@unmanaged
export class Unmasked {
  @inline mask(_workspace: Workspace): Mask {
    return Mask.None;
  }
}

@unmanaged
export class MaskBehind {
  @inline mask(_workspace: Workspace): Mask {
    return Mask.Behind;
  }
}

/** For a frustum whose own form is flat. */
@unmanaged
export class MaskOutside {
  @inline get flat(): bool {
    return true;
  }

  @inline mask(_workspace: Workspace): Mask {
    return Mask.Outside;
  }
}

/** No mask, or `Behind`. */
@unmanaged
export class MaybeBehind {
  @inline mask(workspace: Workspace): Mask {
    return workspace.job.projection.mask !== Mask.None ? Mask.Behind : Mask.None;
  }
}

@unmanaged
export class AnyMask {
  @inline mask(workspace: Workspace): Mask {
    return workspace.job.projection.mask;
  }
}
