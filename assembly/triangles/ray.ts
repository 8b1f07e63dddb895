// Follows a line of sight through a surface.

import { ExactCamera, Surface } from '../records/surface';
import { Tree } from '../records/tree';
import { Line, SurfaceWorkspace } from '../workspace/surface-workspace';
import { aim, crosses, passesBy, placeRays } from './crossing';
import { LEAF, sortedCorners, triangleAt } from './layout';
import { baseDepthOf } from './line';
import { valueAt } from './placement';
import { isAtCorner } from './samples';
import { traverse } from './traversal';
import { prepareTree } from './tree';

/** A pick allows for the rounding of triangles at so many times the near plane's depth, at least. */
const LEAST_DEPTH: f64 = 256;

@unmanaged
export class TriangleLeaves {
  @inline fetch(workspace: SurfaceWorkspace, tree: Tree, leaf: u32): void {
    workspace.touched = load<u32>(sortedCorners(tree, leaf * LEAF));
  }

  @inline reach(workspace: SurfaceWorkspace, camera: ExactCamera, tree: Tree, line: Line, leaf: u32, any: bool): bool {
    let found = false;
    for (let place = leaf * LEAF, end = place + LEAF; place < end && !(any && found); place++) {
      const corners = sortedCorners(tree, place);
      if (
        tree.double
          ? inline.always(passesBy(line, tree, true, corners))
          : inline.always(passesBy(line, tree, false, corners))
      )
        continue;
      if (any && isAtCorner(workspace, tree, corners)) continue;
      if (crosses(workspace, camera, tree, corners, triangleAt(tree, place))) found = true;
    }
    return found;
  }
}

/** Finds the nearest hit in a tree that is in world space, or for `any` the first that hides `samples.point`. */
export function trace<Leaves>(workspace: SurfaceWorkspace, camera: ExactCamera, tree: Tree, any: bool): bool {
  const ray = workspace.ray;
  workspace.hit.depth = Infinity;
  return traverse<Leaves>(workspace, camera, tree, ray.line, ray.width, baseDepthOf(ray.line, camera), any);
}

/** Makes the ray the one through a pixel, for a tree that is fitted. Returns whether the pixel is in view. */
export function aimAtPixel(workspace: SurfaceWorkspace, tree: Tree, x: f64, y: f64): bool {
  const camera = workspace.surfaceJob.camera;
  const anchor = tree.anchor;
  placeRays(workspace.ray, camera, tree);
  // The anchor may be level with the eye, where w is 0. A perspective's z at the eye is about the w of its near plane.
  const near = camera.orthographic ? 0 : valueAt(camera.z, camera.eye[0], camera.eye[1], camera.eye[2]);
  const w = max(abs(valueAt(camera.w, anchor[0], anchor[1], anchor[2])), LEAST_DEPTH * abs(near));
  aim(workspace.ray, camera, f64x2(x, y), Infinity, anchor[0], anchor[1], anchor[2], w);
  return x >= camera.least[0] && x <= camera.greatest[0] && y >= camera.least[1] && y <= camera.greatest[1];
}

/** A surface's `pick`. Returns whether there is a hit. */
export function pickTriangle(workspace: SurfaceWorkspace, surface: Surface, x: f64, y: f64): bool {
  const tree = surface.tree;
  prepareTree(workspace, surface);
  return (
    aimAtPixel(workspace, tree, x, y) && trace<TriangleLeaves>(workspace, workspace.surfaceJob.camera, tree, false)
  );
}
