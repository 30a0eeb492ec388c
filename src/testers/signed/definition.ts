import { defineCheck } from '../definition.js';
import { balance, balanceIn, type BalanceResult } from './balance.js';
import {
  factions,
  FACTIONS_OPTIONS,
  factionsIn,
  resolveFactions,
  type FactionsResult,
} from './factions.js';
import { resolveSigned, SIGNED_OPTIONS } from './question.js';
import { signedRows } from './report.js';

const proved = ({ witness, parameters }: BalanceResult | FactionsResult): boolean =>
  witness !== null && parameters.tolerance === 0;

export const balanceCheck = defineCheck<typeof SIGNED_OPTIONS, BalanceResult>({
  name: 'balance',
  question: 'does a signed network fall into two hostile camps?',
  options: SIGNED_OPTIONS,
  needs: ['signs'],
  yesOrNo: true,
  proved,
  validate: resolveSigned,
  run: balance,
  inAudit: (run, { briefly }) => briefly(() => balanceIn(run, resolveSigned({}))),
  rows: signedRows,
});

export const factionsCheck = defineCheck<typeof FACTIONS_OPTIONS, FactionsResult>({
  name: 'factions',
  question: 'does a signed network fall into any number of hostile camps, or at most k?',
  options: FACTIONS_OPTIONS,
  needs: ['signs'],
  yesOrNo: true,
  proved,
  validate: resolveSigned,
  run: factions,
  inAudit: (run, { briefly }) => briefly(() => factionsIn(run, resolveFactions({}))),
  rows: signedRows,
});
