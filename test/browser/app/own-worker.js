import { synchronousWorkouts } from './workout.js';

synchronousWorkouts().then((digests) => postMessage(digests));
