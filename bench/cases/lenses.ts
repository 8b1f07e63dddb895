// Calibrated cameras, against pure JS and OpenCV.js.

import { calibratedCamera, createMesh, invert, pointsFromDepth, product, rotation, translation } from 'nearplane';
import { fresh } from '../baselines/fresh.js';
import { depthLoop, type Intrinsics, lensLoop, openCvLoop } from '../baselines/lenses.js';
import { agreeInPixels } from '../harness/agreement.js';
import { type Case, js, MILLION } from '../harness/case.js';
import { type Contender, measure } from '../harness/measure.js';
import { randomCloud, VIEWPORT } from '../scenes/cloud.js';

const { width, height } = VIEWPORT;
const [TURN, SHIFT] = [
  [0.2, 0.5, 0.1],
  [0.1, -0.1, 2.8],
];
const pose = product(translation(SHIFT), rotation(TURN, Math.hypot(...TURN)));
const PINHOLE = { fx: 1400, fy: 1390, cx: 955, cy: 545, distortion: [] };

const LENSES: [name: string, model: 'radial-tangential' | 'fisheye' | 'equirectangular', Intrinsics][] = [
  ['five terms', 'radial-tangential', { ...PINHOLE, distortion: [-0.28, 0.09, 0.001, -0.0007, -0.012] }],
  ['fisheye', 'fisheye', { ...PINHOLE, distortion: [-0.02, 0.004, -0.001, 0.0002] }],
  [
    'panorama',
    'equirectangular',
    { fx: width / (2 * Math.PI), fy: height / Math.PI, cx: width / 2, cy: height / 2, distortion: [] },
  ],
];

export const LENS_CASES: Case[] = [
  ...LENSES.map(
    ([name, model, intrinsics]): Case => ({
      title: `lens, ${name}, 1M`,
      async run(keep, platform) {
        const positions = randomCloud(MILLION);
        const mesh = keep(createMesh(positions));
        const camera = calibratedCamera({
          ...VIEWPORT,
          model,
          pose,
          ...(model === 'equirectangular' ? {} : intrinsics),
        });
        const contenders: Contender[] = [
          js(fresh(lensLoop, { MODEL: model })(positions, intrinsics, new Float32Array(2 * MILLION)), pose),
          { name: 'resident', run: () => mesh.project(camera, { format: 'xy' }) },
          {
            name: "resident, mask 'outside'",
            unchecked: true,
            run: () => mesh.project(camera, { format: 'xy', mask: 'outside' }),
          },
        ];
        if (model !== 'equirectangular') {
          const { run } = keep(
            openCvLoop(await platform.openCv(), positions, intrinsics, TURN, SHIFT, model === 'fisheye'),
          );
          contenders.push({ name: 'OpenCV.js', run });
        }
        return measure({ contenders, same: agreeInPixels });
      },
    }),
  ),
  {
    title: 'pointsFromDepth, 1280 × 800',
    run() {
      const size = { width: 1280, height: 800 };
      const image = Uint16Array.from(randomCloud(MILLION).subarray(0, size.width * size.height), (value) =>
        Math.max(0, 4000 * value + 3600),
      );
      const [camera, lens] = [PINHOLE, LENSES[0][2]].map((intrinsics) =>
        calibratedCamera({ ...size, ...intrinsics, pose }),
      );
      const options = { scale: 0.001, out: new Float64Array(3 * image.length) };
      const contenders = [
        js(fresh(depthLoop)(image, size.width, PINHOLE, 0.001, new Float64Array(3 * image.length)), invert(pose)),
        { name: 'one-shot', run: () => pointsFromDepth(image, camera, options) },
        { name: 'one-shot, five terms', unchecked: true, run: () => pointsFromDepth(image, lens, options) },
      ];
      return measure({ contenders });
    },
  },
];
