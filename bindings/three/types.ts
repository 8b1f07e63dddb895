// The parts of three.js's classes that are read here.

import type { NumberArray } from '../arguments/arrays.js';

interface Matrix {
  readonly elements: ArrayLike<number>;
}

interface WorldMatrix extends Matrix {
  copy(matrix: Matrix): unknown;
  multiplyMatrices(left: Matrix, right: Matrix): unknown;
}

/** A three.js `Object3D`. */
export interface ThreeObject {
  readonly id: number;
  readonly name: string;
  readonly visible: boolean;
  readonly layers: { readonly mask: number };
  readonly isScene?: boolean;
  readonly matrix: Matrix;
  readonly matrixWorld: WorldMatrix;
  readonly matrixAutoUpdate: boolean;
  readonly matrixWorldAutoUpdate?: boolean;
  readonly matrixWorldNeedsUpdate: boolean;
  readonly parent: ThreeObject | null;
  readonly children: readonly ThreeObject[];
  updateMatrix(): void;
  updateMatrixWorld(force?: boolean): void;
}

/** A three.js `Camera`. */
export interface ThreeCamera extends ThreeObject {
  readonly projectionMatrix: Matrix;
  readonly matrixWorldInverse: Matrix;
  readonly coordinateSystem?: number;
  readonly reversedDepth?: boolean;
  readonly isArrayCamera?: boolean;
  readonly viewport?: unknown;
}

export interface Attribute {
  readonly array: NumberArray;
  readonly count: number;
  readonly version?: number;
  readonly data?: { readonly version: number };
  readonly itemSize: number;
  getX(index: number): number;
  getY(index: number): number;
  getZ(index: number): number;
}

export interface Range {
  readonly start: number;
  readonly count: number;
}

export interface Geometry {
  readonly id: number;
  readonly attributes: { readonly position?: Attribute };
  readonly index: Attribute | null;
  readonly drawRange: Range;
  readonly groups: readonly (Range & { readonly materialIndex?: number })[];
  readonly isInstancedBufferGeometry?: boolean;
}

export interface Material {
  readonly visible: boolean;
  readonly side: number;
}

interface Vector {
  clone(): Vector;
  toArray(array: Float64Array, offset: number): void;
}

/** A `Points`, or a `Mesh` of any kind. */
export interface Drawable extends ThreeObject {
  readonly isPoints?: boolean;
  readonly isMesh?: boolean;
  readonly isSkinnedMesh?: boolean;
  readonly isBatchedMesh?: boolean;
  readonly geometry: Geometry;
  readonly material: Material | Material[];
  readonly position: Vector;
  readonly morphTargetInfluences?: number[];
  readonly morphTexture?: unknown;
  readonly instanceMatrix?: { readonly array: Float32Array };
  readonly count?: number;
  getVertexPosition(index: number, target: Vector): Vector;
}
