// What a worker and its parent send each other.
import type { SourceStatus } from '../adapters/definition.js';
import type { ErrorCode } from '../core/errors.js';
import type { CheckResult } from '../testers/definition.js';
import type { Job } from './job.js';

export type Request =
  | { readonly type: 'run'; readonly job: Job; readonly withProgress: boolean }
  | { readonly type: 'abort' }
  | { readonly type: 'close' };

/** `run` and `close` are each answered by one `done` or one `failed`. */
export type Reply =
  | { readonly type: 'done'; readonly result?: CheckResult }
  | {
      readonly type: 'failed';
      readonly code?: ErrorCode | undefined;
      readonly message: string;
      readonly stack?: string | undefined;
    }
  | { readonly type: 'deadline'; readonly ms: number | undefined }
  | { readonly type: 'progress'; readonly text: string }
  | { readonly type: 'status'; readonly status: SourceStatus | undefined }
  | { readonly type: 'warning'; readonly name: string; readonly text: string };
