// The job record: all that the kernel knows of a call. The bindings import this file too, so it
// holds only what is valid in both AssemblyScript and TypeScript.

export enum Operation {
  ProjectXyz,
  ProjectXy,
  ProjectXyzw,
  ProjectClip,
  /** `ProjectXyz` as Firefox runs it best. */
  ProjectXyzRotated,
  Unproject,
  Classify,
  Cull,
  Select,
  Pick,
  Draw,
  Bounds,
}

/** How a view takes a position to clip space. Each is a special case of the next ones. */
export enum Lens {
  /** A perspective whose origin is the eye, and whose z depends on w alone. */
  Centred,
  /** The same, with an origin that float32 rounding has moved off the eye. */
  Offset,
  /** A perspective with any z row. */
  Oblique,
  /** w is 1. */
  Affine,
  /** Any matrix, in float64. */
  Precise,
}

/** Which projected vertices turn into NaN. */
export enum Mask {
  None,
  Behind,
  Outside,
}

export enum Shape {
  Rect,
  Circle,
  Polygon,
}

/** The element types that positions arrive in. */
export enum Element {
  Float32,
  Float64,
  Int8,
  Uint8,
  Int16,
  Uint16,
  Int32,
  Uint32,
}

export enum ClipBit {
  Left = 1,
  Right = 2,
  Bottom = 4,
  Top = 8,
  Near = 16,
  Far = 32,
  Behind = 64,
  Invalid = 128,
}

/** Slots of a view, counted from the view's start: a matrix made ready for one lens. */
export enum View {
  /**
   * 16 slots, row by row, applied to the s, t and p of `position - origin`, and 1. In the three
   * perspective lenses, the third column of the x, y and z rows multiplies w in place of p.
   * That of the w row is a unit: the row is its other columns, less p, times the unit. For a job
   * that divides, the other rows' remaining columns are in that unit too.
   */
  Rows = 0,
  /** 3 slots: x, y and z. */
  Origin = 16,
  /** 3 slots: which axis, 0 to 2, is s, t and p. The pivot p is the one that weighs most in w. */
  Axes = 19,
  Lens = 22,
  /** The range of w between the near and far planes. */
  MinW = 23,
  MaxW = 24,
  /** The same range for z / w, where w alone does not decide. */
  MinZ = 25,
  MaxZ = 26,
  /** 1 if depth is z, and 0 if it is w. */
  Orthographic = 27,
}

/** Slots of the record, each a float64. A view's slots start at `View` and at `MaskView`. */
export enum Field {
  View = 0,
  MaskView = 28,
  Operation = 56,
  /** 1 if positions are float64. */
  Double = 57,
  /** 3 for x y z, and 4 for x y z w. */
  Components = 58,
  Mask = 59,

  /** The window: queries see only the vertices inside it. In pixels, edges included. */
  MinX = 60,
  MinY = 61,
  MaxX = 62,
  MaxY = 63,

  Shape = 64,
  CircleX = 65,
  CircleY = 66,
  CircleRadius = 67,

  /** Address of the polygon table. */
  Polygon = 68,
  Corners = 69,
  /** Cells along each side of the polygon's grid: a power of two. */
  GridSize = 70,
  /** Cells a pixel. */
  GridScaleX = 71,
  GridScaleY = 72,

  /** Address of the raster: a float32 depth a cell, then an int32 index a cell. */
  Raster = 73,
  RasterX = 74,
  RasterY = 75,
  /** Pixels along a cell's side. */
  Cell = 76,
  /** 0 if the job has no raster. */
  Columns = 77,
  Rows = 78,
  Tolerance = 79,

  /** 4 slots that the kernel updates: a pick's depth and index, or min x, min y, max x, max y. */
  Summary = 80,

  Count = 84,
}

/** Bytes of the polygon table for each corner, grid cell and (edge, cell) pair. */
export enum PolygonBytes {
  Corner = 16,
  Cell = 5,
  Link = 8,
}

export enum Reserved {
  /** The start of a memory, where the kernel's constant tables lie. */
  StaticBytes = 4096,
  /** One thread's job record, followed by the kernel's scratch space. */
  WorkspaceBytes = 32768,
}
