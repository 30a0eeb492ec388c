// Loaded into a measured process: prints its peak memory in kB, or that of its worker if that is more.
import { ChildProcess } from 'node:child_process';
import { readFileSync } from 'node:fs';

let workers = 0;
const { kill } = ChildProcess.prototype;
ChildProcess.prototype.kill = function (signal) {
  workers = Math.max(
    workers,
    Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${this.pid}/status`, 'utf8'))[1]),
  );
  return kill.call(this, signal);
};
process.on('exit', () => console.error('peak', Math.max(process.resourceUsage().maxRSS, workers)));
