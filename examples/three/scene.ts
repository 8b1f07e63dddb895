// A scene with one of each kind of object, and a way to show what is selected in it. Nothing here is nearplane's.

import * as three from 'three';

const [PLAIN, SELECTED] = [new three.Color('#7fe3dc'), new three.Color('#ff9a1f')];

function coloured(geometry: three.BufferGeometry): three.BufferGeometry {
  return geometry.setAttribute('color', new three.Float32BufferAttribute(geometry.attributes.position.count * 3, 3));
}

const knot = new three.Mesh(
  coloured(new three.TorusKnotGeometry(1, 0.36, 300, 40).toNonIndexed()),
  new three.MeshLambertMaterial({ vertexColors: true }),
);
const boxes = new three.InstancedMesh(new three.BoxGeometry(0.45, 0.9, 0.45), new three.MeshLambertMaterial(), 24);
const spiral = Array.from({ length: 20_000 }, (_, i) =>
  new three.Vector3().setFromCylindricalCoords(Math.sqrt(i) / 30, i * 2.399963, -1.9),
);
const floor = new three.Points(
  coloured(new three.BufferGeometry().setFromPoints(spiral)),
  new three.PointsMaterial({ vertexColors: true, size: 0.04 }),
);
for (const [name, object] of Object.entries({ knot, boxes, floor })) object.name = name;

/** The top of every third box. */
export const anchors: three.Vector3[] = [];
for (let i = 0; i < boxes.count; i++) {
  const place = new three.Vector3().setFromCylindricalCoords(3, (i * Math.PI) / 12, -0.9 + 0.5 * Math.sin(i));
  boxes.setMatrixAt(i, new three.Matrix4().makeRotationY(i).setPosition(place));
  boxes.setColorAt(i, PLAIN);
  if (i % 3 === 0) anchors.push(place.setY(place.y + 0.45));
}

export const scene = new three.Scene().add(
  knot,
  boxes,
  floor,
  new three.HemisphereLight('#fff', '#335', 1.6),
  new three.DirectionalLight('#fff', 1.4).translateZ(1),
);

/** Colours the chosen triangles, instances and vertices, and no others. */
export function highlight(selections: { object: three.Object3D; indices: Uint32Array }[]): void {
  for (const object of [knot, boxes, floor]) {
    const chosen = new Set(selections.find((each) => each.object === object)?.indices);
    const colours =
      object === boxes ? (boxes.instanceColor as three.BufferAttribute) : object.geometry.attributes.color;
    for (let i = 0; i < colours.count; i++) {
      (chosen.has(object === knot ? Math.floor(i / 3) : i) ? SELECTED : PLAIN).toArray(colours.array, 3 * i);
    }
    colours.needsUpdate = true;
  }
}
