import { into, Region, startOf } from '../memory/region';
import { narrow } from '../simd/transpose';

/** Subtracts the float64 x y z at `origin` from such positions. What is left is small enough for float32. */
export function rebase(origin: usize, input: usize, room: Region, count: u32): void {
  let output = startOf(room);
  const xy = v128.load(origin);
  const zx = v128.load64_lane(origin, v128.load64_zero(origin, 16), 1);
  const yz = v128.load(origin, 8);
  for (const end = output + count * 12; output !== end; output += 48, input += 96) {
    v128.store(into(room, output), narrow(f64x2.sub(v128.load(input), xy), f64x2.sub(v128.load(input, 16), zx)));
    v128.store(
      into(room, output),
      narrow(f64x2.sub(v128.load(input, 32), yz), f64x2.sub(v128.load(input, 48), xy)),
      16,
    );
    v128.store(
      into(room, output),
      narrow(f64x2.sub(v128.load(input, 64), zx), f64x2.sub(v128.load(input, 80), yz)),
      32,
    );
  }
}
