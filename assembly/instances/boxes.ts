// Fits one box of a scene's tree, with its roles: a leaf around an instance, or a branch around four boxes.

import { InstanceOption, Kind, Role } from '../enums';
import { into } from '../memory/region';
import { fitParent, highOf, lowOf, setBox } from '../tree/boxes';
import { nodeOf } from '../tree/layout';
import { TRANSLATION } from '../triangles/placement';
import { geometryOf, Instance, rolesAddress, Scene } from './layout';

/** What float32 may round in a side of a box, and float64 in the terms that make it. */
const BOX_ROUNDING: f64 = 1.0 / 8388608;
const TERM_ROUNDING: f64 = 8 * f64.EPSILON;

export function hasBox(instance: Instance): bool {
  return instance.isPlaced && geometryOf(instance).low[0] <= geometryOf(instance).high[0];
}

function rolesOfInstance(instance: Instance): u32 {
  if (instance.isHidden || !hasBox(instance)) return 0;
  const kind = geometryOf(instance).kind;
  const options = instance.options;
  let roles: u32 = Role.Present;
  if (options & InstanceOption.Pickable) roles |= 1 << (kind - 1);
  if (options & InstanceOption.OnTop && options & InstanceOption.Pickable) roles |= Role.OnTop;
  if (kind !== Kind.Triangles) return roles;
  if (options & InstanceOption.Ordered) roles |= Role.Ordered;
  if (!(options & InstanceOption.Occludes)) return roles;
  return roles | Role.Occluder | (options & InstanceOption.Pickable ? 0 : Role.UnpickableOccluder);
}

/** The greatest that an instance reaches on a world axis, from `centre`, and the least negated. They are NaN if they overflow. */
export function reachOnAxis(instance: Instance, axis: u32, centre: f64): v128 {
  const geometry = geometryOf(instance);
  const m = instance.matrix.elements;
  const signs = f64x2(1, -1);
  let sum = f64x2.mul(f64x2.splat(m[TRANSLATION + axis] - centre), signs);
  let terms = f64x2.splat(abs(m[TRANSLATION + axis]) + abs(centre));
  for (let own: u32 = 0; own < 3; own++) {
    const slopes = f64x2.mul(f64x2.splat(m[own * 3 + axis]), signs);
    const term = f64x2.pmax(
      f64x2.mul(slopes, f64x2.splat(geometry.low[own])),
      f64x2.mul(slopes, f64x2.splat(geometry.high[own])),
    );
    sum = f64x2.add(sum, term);
    terms = f64x2.add(terms, f64x2.abs(term));
  }
  return f64x2.add(
    sum,
    f64x2.add(f64x2.mul(f64x2.abs(sum), f64x2.splat(BOX_ROUNDING)), f64x2.mul(terms, f64x2.splat(TERM_ROUNDING))),
  );
}

export function emptyLeaf(scene: Scene, place: u32): void {
  store<u8>(into(scene.roles, rolesAddress(scene, 0, place)), 0);
  setBox(scene.tree, 0, place, f32x4.splat(Infinity), f32x4(-Infinity, -Infinity, -Infinity, 0));
}

/** @noinline */
export function fitLeaf(scene: Scene, instance: Instance): void {
  const tree = scene.tree;
  const roles = rolesOfInstance(instance);
  if (roles === 0) {
    emptyLeaf(scene, instance.place);
    return;
  }
  store<u8>(into(scene.roles, rolesAddress(scene, 0, instance.place)), roles);
  // What is too far out for float32 stretches the box as far as that goes, and counts as a gap.
  const most = f32x4.splat(f32.MAX_VALUE);
  const x = f32x4.demote_f64x2_zero(inline.always(reachOnAxis(instance, 0, tree.centre[0])));
  const y = f32x4.demote_f64x2_zero(inline.always(reachOnAxis(instance, 1, tree.centre[1])));
  const z = f32x4.demote_f64x2_zero(inline.always(reachOnAxis(instance, 2, tree.centre[2])));
  const xy = v128.shuffle<f32>(x, y, 0, 4, 1, 5);
  const high = v128.shuffle<f32>(xy, z, 0, 1, 4, 6);
  const low = v128.shuffle<f32>(xy, z, 2, 3, 5, 6);
  const fits = i32x4.all_true(v128.and(f32x4.lt(f32x4.abs(high), most), f32x4.lt(f32x4.abs(low), most)));
  const gaps: f32 = fits && !geometryOf(instance).hasGaps ? 0 : 1;
  const least = f32x4.neg(most);
  const clampedHigh = f32x4.replace_lane(f32x4.pmax(least, f32x4.pmin(most, high)), 3, gaps);
  setBox(tree, 0, instance.place, f32x4.neg(f32x4.pmax(least, f32x4.pmin(most, low))), clampedHigh);
}

/** About how likely a ray through the scene is to meet a box. */
function costOf(scene: Scene, level: u32, box: u32): f32 {
  const node = nodeOf(scene.tree, level, box);
  const sides = f32x4.sub(inline.always(highOf(node, box & 3)), inline.always(lowOf(node, box & 3)));
  const size = f32x4.extract_lane(sides, 0) + f32x4.extract_lane(sides, 1) + f32x4.extract_lane(sides, 2);
  if (!(size > 0)) return 0;
  return size >= scene.size ? 1 : (size / scene.size) * (size / scene.size);
}

/**
 * Fits a box around the four of the level below. Returns whether that changed it.
 * @noinline
 */
export function fitBranch(scene: Scene, level: u32, box: u32): bool {
  const at = rolesAddress(scene, level, box);
  const below = load<u32>(rolesAddress(scene, level - 1, box * 4));
  const roles = (below | (below >> 8) | (below >> 16) | (below >> 24)) & 255;
  const oldRoles = <u32>load<u8>(at);
  const oldCost = costOf(scene, level, box);
  store<u8>(into(scene.roles, at), roles);
  if (!fitParent(scene.tree, level, box)) return roles !== oldRoles;
  scene.cost += <f64>costOf(scene, level, box) - oldCost;
  return true;
}
