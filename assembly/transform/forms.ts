// The arithmetic of a matrix row, in each form.

import { Form } from '../enums';
import { Row } from '../records/transform';

// AssemblyScript specialises on types only, so each form is given one.
@unmanaged
export class Centred {
  @inline get form(): Form {
    return Form.Centred;
  }
}
@unmanaged
export class Offset {
  @inline get form(): Form {
    return Form.Offset;
  }
}
@unmanaged
export class Oblique {
  @inline get form(): Form {
    return Form.Oblique;
  }
}
@unmanaged
export class Affine {
  @inline get form(): Form {
    return Form.Affine;
  }
}

/** Whether z, and so the near and far planes, depend on w alone. */
export function isFlat(form: Form): bool {
  return form === Form.Centred || form === Form.Offset;
}

/** The part of a row that the two minor axes, s and t, give. */
export function minor(form: Form, s: v128, t: v128, byS: v128, byT: v128, constant: v128): v128 {
  const sum = f32x4.add(f32x4.mul(s, byS), f32x4.mul(t, byT));
  return form === Form.Centred ? sum : f32x4.add(sum, constant);
}

/**
 * Completes a row. In a perspective the row is `rest + share·w`, so after the divide it is
 * `rest / w + share`, which saves a multiplication.
 */
export function complete(form: Form, divides: bool, rest: v128, share: v128, weight: v128): v128 {
  return form !== Form.Affine && divides
    ? f32x4.add(f32x4.div(rest, weight), share)
    : f32x4.add(rest, f32x4.mul(share, weight));
}

/** A whole undivided row. */
export function applyRow(row: Row, s: v128, t: v128, weight: v128): v128 {
  const byS = f32x4.splat(row.byS);
  const byT = f32x4.splat(row.byT);
  const rest = inline.always(minor(Form.Oblique, s, t, byS, byT, f32x4.splat(row.constant)));
  return f32x4.add(rest, f32x4.mul(f32x4.splat(row.byWeight), weight));
}
