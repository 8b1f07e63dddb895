// Besides its form and its sink, a loop is compiled for a layout of positions and for a mask.
// Choosing either as it runs slows the lightest loops by a tenth, but each loop adds to the download.

import { Field, Mask } from '../record';
import { integer, isSet } from '../workspace';

@unmanaged
export class Packed {
  @inline get separate(): bool {
    return false;
  }
}

@unmanaged
export class Separate {
  @inline get separate(): bool {
    return true;
  }
}

@unmanaged
export class AnyLayout {
  @inline get separate(): bool {
    return isSet(changetype<usize>(this), Field.InputGap);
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

/** For a frustum whose own form is flat. */
@unmanaged
export class MaskOutside {
  @inline get flat(): bool {
    return true;
  }

  @inline get mask(): Mask {
    return Mask.Outside;
  }
}

/** No mask, or `Behind`. */
@unmanaged
export class MaybeBehind {
  @inline get mask(): Mask {
    return isSet(changetype<usize>(this), Field.Mask) ? Mask.Behind : Mask.None;
  }
}

@unmanaged
export class AnyMask {
  @inline get mask(): Mask {
    return <Mask>integer(changetype<usize>(this), Field.Mask);
  }
}
