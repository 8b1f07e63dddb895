// The job record: all that the kernel knows of a call. The bindings import this file too, so it
// holds only what is valid in both AssemblyScript and TypeScript.

export enum Opcode {
  Project,
  Unproject,
  PointsFromDepth,
  Classify,
  Cull,
  Select,
  Pick,
  Snap,
  Draw,
  Bounds,
}

/** What `project` writes for a vertex. */
export enum Format {
  Xyz,
  Xy,
  Xyzw,
  Clip,
}

/** Which terms of a matrix the kernel needs. Each of the first three is a special case of the next. */
export enum Form {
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

/** The element types of typed arrays. */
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

/** Slots of a transform, counted from its start: a matrix made ready for the loop of its form. */
export enum Transform {
  /**
   * 16 slots, row by row, applied to the s, t and p of `position - origin`, and 1. In the three
   * perspective forms, the third column of the x, y and z rows multiplies w in place of p.
   * That of the w row is a unit: the row is its other columns, less p, times the unit. For a job
   * that divides, the other rows' remaining columns are in that unit too.
   */
  Rows = 0,
  /** 3 slots: x, y and z. */
  Origin = 16,
  /** 3 slots: which axis, 0 to 2, is s, t and p. The pivot p is the one that weighs most in w. */
  Axes = 19,
  Form = 22,
  /** The range of w between the near and far planes. */
  MinW = 23,
  MaxW = 24,
  /** The same range for z / w, where w alone does not decide. */
  MinZ = 25,
  MaxZ = 26,
  /** 1 if depth is z, and 0 if it is w. */
  Orthographic = 27,
}

/** How `unproject` finds a point's distance along its ray from the eye. */
export enum Distance {
  /** It does not, and the rows are the matrix's inverse. */
  None,
  /** It is the third input. */
  Given,
  /** It follows from the third input. */
  FromZ,
}

export enum Along {
  Own,
  Axis,
  Ray,
}

export enum LensModel {
  None,
  RadialTangential,
  Fisheye,
  Equirectangular,
}

/** The distortion of a point (a, b) of the ideal image, where s is a² + b². */
export enum LensTerm {
  /** Its scale is a polynomial in s, over another: four terms after the 1, and three. */
  Radial = 0,
  Divisor = 4,
  /** These add to the scale. */
  ScaleByA = 7,
  ScaleByB,
  /** The shift along x is s and s² times two terms, and that along y has two more. */
  Shift,
  One = Shift + 4,
  Count,
}

/** What takes the distorted (a, b), and w, to a transform's x, y and z. */
export enum LensMap {
  XByA,
  XByB,
  XByW,
  YByB,
  YByW,
  DepthByW,
  DepthBy1,
  /** The greatest s at which the lens still sees. Past it, a and b are camera space times `Beyond`, unless that is 0. */
  Fold,
  Beyond,
  Count,
}

/** Slots of the record, each a float64. */
export enum Field {
  Transform = 0,

  Opcode = 28,
  /** The slots in use, which are all that the kernel reads. */
  Length,
  /** 1 if positions are float64. */
  Double,
  /** 3 for x y z, and 4 for x y z w. */
  Components,
  /** Bytes from one axis's array of float32 positions to the next, or 0 if they are packed. */
  InputGap,
  /** The same for the result. */
  OutputGap,
  Format,
  Mask,
  /** 1 to pack x y z with the shuffles that Firefox runs best. */
  Rotated,
  Distance,
  /** How a depth image measures, if not as its camera does. Then `Cell` is its scale, and `Summary` the w row. */
  Along,
  LensModel,

  /** The window: queries see only the vertices inside it. In pixels, edges included. */
  MinX,
  MinY,
  MaxX,
  MaxY,

  Shape,
  CircleX,
  CircleY,
  CircleRadius,

  /** Address of the polygon table. */
  Polygon,
  Corners,
  /** Cells along each side of the polygon's grid: a power of two. */
  GridSize,
  /** Cells a pixel. */
  GridScaleX,
  GridScaleY,

  /** Address of the raster: a float32 depth a cell, then an int32 index a cell. */
  Raster,
  RasterX,
  RasterY,
  /** Pixels along a cell's side. */
  Cell,
  /** 0 if the job has no raster. */
  Columns,
  Rows,
  Tolerance,
  /** Pixels along the side of the square that a vertex covers, if more than 1. */
  PointSize,
  /** A cell's width in units of depth is the first of these, plus the second times the depth. */
  CellWidth,
  CellSpread,

  /** Address of a bit for each vertex that is hidden, or 0. The first bit is that of index `Base`. */
  Hidden,
  Base,
  /** While a search runs: the address of each sorted vertex's index, less `Base`. */
  Order,
  /** The most `searchedShare` at which a search beats a sweep. 0 if the job cannot use a tree, and Infinity if it always does. */
  TreeShare,

  /** What the kernel has found so far, for an operation whose answer is a few numbers. */
  Summary,
  SummaryEnd = Summary + 6,

  // Only some jobs go on past here.

  /** The frustum of `mask: 'outside'`, or, to unproject through a lens, the way to its image. */
  MaskTransform = SummaryEnd,
  MaskEnd = MaskTransform + 28,

  /** 1 if the lens has any distortion, and 1 if that has a divisor. */
  Distorts = MaskEnd,
  Rational,
  /** A slot for each `LensTerm`, and then a `LensMap` for each of the two transforms. */
  LensTerms,
  LensMaps = LensTerms + 14,
  LensEnd = LensMaps + 18,

  /** Address of the tree. */
  Tree = SummaryEnd,
  /** 3 slots: the point that the next rows measure positions from. */
  Eye,
  /** 6 slots for each `BoxRow`: the row, then a margin for each unit of distance, and a constant one. */
  BoxRows = Eye + 3,
  /** The search's own: whether it needs boxes on screen, takes boxes whole, and two counts of items. */
  Projects = BoxRows + 60,
  TakesWhole,
  Grain,
  Visited,
  TreeEnd,

  // Only jobs on surfaces go on past here.

  /** Address of the projected vertices, whose x and y are those of clip space, divided, scaled and shifted. */
  Projected = TreeEnd,
  ScaleX,
  ScaleY,
  ShiftX,
  ShiftY,
  /** The sign of a front face's area on screen, or 0 if both faces count. */
  Facing,
  /** 1 to select only what is wholly inside. */
  Enclosed,
  /** Address of the float64 points that may be hidden. */
  Points,
  /** The rasteriser's own: the ends of the fragments and of the spans that wait to be drawn. */
  Gathered,
  Spans,
  SurfaceEnd,

  Count = 156,
}

/** The rows that a tree's boxes are tested by. */
export enum BoxRow {
  /** Six, positive on the inside: the window's sides, and the near and far planes. */
  Planes = 0,
  /** These give pixels when divided by `W`. */
  X = 6,
  Y,
  W,
  Depth,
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
  ScratchBytes = 49152,
}
