import { CHECKS, withAudit } from './checks.js';
import type { Registry } from './registry.js';
import { SOURCES } from './sources.js';

export const REGISTRY: Registry = { sources: SOURCES, checks: withAudit(CHECKS) };
