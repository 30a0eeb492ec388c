export { REGISTRY } from '../runner/built-in.js';
export { serveJobs } from '../runner/worker.js';
export { launch } from './launch.js';
