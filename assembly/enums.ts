// The enums of the records. The bindings import this file too, so it holds only what is valid in
// both AssemblyScript and TypeScript.

export enum Opcode {
  Project,
  Unproject,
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

/** How `unproject` finds a point's distance along its ray from the eye. */
export enum Distance {
  /** It has no rays, and uses the matrix's inverse. */
  None,
  /** It is the third input. */
  Given,
  /** It follows from the third input. */
  FromZ,
}

/** What a depth image measures along: what its camera does, the view axis, or each pixel's ray. */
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
  /** The three models of lens/sphere.ts. */
  Sphere,
}

/** The primitives of a scene's geometry. The number is how many vertices each has. */
export enum Kind {
  Points = 1,
  Segments = 2,
  Triangles = 3,
}

/** The bits of an instance's options. With neither `Front` nor `Back`, both faces count. */
export enum InstanceOption {
  Pickable = 1,
  Occludes = 2,
  Front = 4,
  Back = 8,
  /** Nothing hides it, and its triangles cover any other point or segment that a pick could find. */
  OnTop = 16,
  /** Depth alone does not say whether it is seen, so a pick that meets it lists all that it meets. */
  Ordered = 32,
  /** A selection of primitives takes it as a whole. */
  Whole = 64,
  /** A query's clipping planes leave it alone. */
  Uncut = 128,
}

/** Whether an instance's triangles have their faces swapped. */
export enum Mirror {
  No,
  Yes,
  /** Yes, if its matrix mirrors. */
  ByMatrix,
}

/** What an instance does in queries, as bits. A query skips the boxes that hold none of those that it wants. */
export enum Role {
  PickablePoints = 1,
  PickableSegments = 2,
  PickableTriangles = 4,
  Pickable = 7,
  Occluder = 8,
  UnpickableOccluder = 16,
  OnTop = 32,
  Ordered = 64,
  /** Every instance that takes part has it. */
  Present = 128,
}

/** Bytes of the polygon table for each corner, grid cell and (edge, cell) pair. */
export enum PolygonBytes {
  Corner = 16,
  Cell = 5,
  Link = 8,
}

export enum Reserved {
  /** The start of a memory, where the kernel's constant tables lie. */
  StaticBytes = 2048,
}
