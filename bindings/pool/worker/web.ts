// `nearplane/worker` in browsers.

import { serveWebWorker } from './web-scope.js';

serveWebWorker();
