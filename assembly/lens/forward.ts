// A lens, as a sink that takes camera space and fills the stage with clip space.
//
// It puts each vertex on an ideal image, by its model; distorts that; and maps the result as a
// matrix would have.

import { Field, Form, LensMap, LensModel, LensTerm } from '../record';
import { COLUMN, integer, isSet } from '../workspace';
import { atan2, horner } from './angles';
import { MAP, TERMS } from './constants';
import { scaleAt, shiftAt, squareOf } from './distortion';

@unmanaged
export class Lens {
  @inline get divides(): bool {
    return false;
  }

  @inline take(_form: Form, _at: u32, x: v128, y: v128, z: v128, _w: v128, _index: v128, output: usize): usize {
    const job = changetype<usize>(this);
    const model = <LensModel>integer(job, Field.LensModel);
    let w = z;
    let a: v128;
    let b: v128;
    if (model === LensModel.RadialTangential) {
      a = f32x4.div(x, z);
      b = f32x4.div(y, z);
    } else {
      const fisheye = model === LensModel.Fisheye;
      const square = squareOf(x, fisheye ? y : z);
      const other = fisheye ? z : y;
      w = f32x4.sqrt(horner(other, other, square));
      const across = f32x4.sqrt(square);
      b = inline.always(atan2(fisheye ? across : y, fisheye ? z : across));
      if (fisheye) {
        // On the axis any direction will do: ahead, the angle is 0, and behind, it is all the rim.
        const onAxis = v128.and(f32x4.eq(across, f32x4.splat(0)), v128.load(job, TERMS + LensTerm.One * 16));
        x = f32x4.add(x, onAxis);
        const scale = f32x4.div(b, f32x4.add(across, onAxis));
        a = f32x4.mul(x, scale);
        b = f32x4.mul(y, scale);
      } else {
        a = inline.always(atan2(x, z));
      }
    }

    let square = f32x4.splat(0);
    if (isSet(job, Field.Distorts)) {
      square = squareOf(a, b);
      const scale = inline.always(scaleAt(job, a, b, square));
      a = horner(a, scale, inline.always(shiftAt(job, square)));
      b = horner(b, scale, inline.always(shiftAt(job + 32, square)));
    }
    let one = v128.load(job, TERMS + LensTerm.One * 16);
    let depth = v128.load(job, MAP + LensMap.DepthBy1 * 16);
    if (isSet(job, Field.Undivided)) {
      a = f32x4.mul(a, w);
      b = f32x4.mul(b, w);
      one = w;
      depth = horner(v128.load(job, MAP + LensMap.DepthByW * 16), w, depth);
    } else {
      depth = f32x4.add(f32x4.div(depth, w), v128.load(job, MAP + LensMap.DepthByW * 16));
    }
    if (load<u32>(job, MAP + LensMap.Beyond * 16) !== 0) {
      // Past the fold, a vertex goes far out in its own direction, or to NaN.
      const within = f32x4.le(square, v128.load(job, MAP + LensMap.Fold * 16));
      a = v128.bitselect(a, f32x4.mul(x, v128.load(job, MAP + LensMap.Beyond * 16)), within);
      b = v128.bitselect(b, f32x4.mul(y, v128.load(job, MAP + LensMap.Beyond * 16)), within);
    }

    const rest = horner(
      b,
      v128.load(job, MAP + LensMap.XByB * 16),
      f32x4.mul(one, v128.load(job, MAP + LensMap.XByW * 16)),
    );
    v128.store(output, horner(a, v128.load(job, MAP + LensMap.XByA * 16), rest));
    v128.store(
      output,
      horner(b, v128.load(job, MAP + LensMap.YByB * 16), f32x4.mul(one, v128.load(job, MAP + LensMap.YByW * 16))),
      COLUMN,
    );
    v128.store(output, depth, 2 * COLUMN);
    v128.store(output, w, 3 * COLUMN);
    return output + 16;
  }
}
