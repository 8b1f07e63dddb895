// How much of a box on screen a job's shape covers.

import { Field, Shape } from '../record';
import { integer, number } from '../workspace';
import { ODD, stateOfBox, TOUCHED } from './polygon';

export enum Cover {
  None,
  Part,
  Whole,
}

/** The box's least x and y and its greatest lie 16 bytes apart from `box` on, as float32. They are inside the window. */
export function coverOfShape(job: usize, box: usize): Cover {
  const shape = <Shape>integer(job, Field.Shape);
  if (shape === Shape.Rect) return Cover.Whole;
  if (shape === Shape.Polygon) {
    const state = stateOfBox(job, load<f32>(box), load<f32>(box, 16), load<f32>(box, 32), load<f32>(box, 48));
    return state === TOUCHED ? Cover.Part : state === ODD ? Cover.Whole : Cover.None;
  }
  let nearest: f64 = 0;
  let farthest: f64 = 0;
  for (let axis: u32 = 0; axis < 2; axis++) {
    const centre = <f32>number(job, Field.CircleX + axis);
    const before = <f64>load<f32>(box + axis * 16) - centre;
    const after = <f64>centre - load<f32>(box + axis * 16, 32);
    const gap = max(0, max(before, after));
    const span = min(before, after);
    nearest += gap * gap;
    farthest += span * span;
  }
  // The circle's own test rounds to float32.
  const square = number(job, Field.CircleRadius) * number(job, Field.CircleRadius);
  return nearest > square * 1.00001 ? Cover.None : farthest < square * 0.99999 ? Cover.Whole : Cover.Part;
}
