// What a query asks about the screen. Lengths are in pixels.

/** A query sees only the vertices inside its window, edges included. */
@record
export class Window {
  minX: f32;
  minY: f32;
  maxX: f32;
  maxY: f32;
}

@record
export class Circle {
  x: f64;
  y: f64;
  radius: f64;
}

/** A polygon's corners are in its table. A square grid lies over the window, with its first cell centred on (x, y). */
@record
export class Polygon {
  corners: u32;
  /** Cells along each side of the grid: a power of two. */
  gridSize: u32;
  x: f64;
  y: f64;
  cellsPerPixelX: f64;
  cellsPerPixelY: f64;
}

/** A grid of square cells, each of which keeps the nearest depth that is drawn into it, and that thing's index. */
@record
export class Raster {
  /** The corner of the first cell. */
  x: f64;
  y: f64;
  cellSize: f32;
  columns: u32;
  rows: u32;
}
