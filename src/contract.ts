export { neighborOracleContract } from './contract/neighbors.js';
export { signedOracleContract } from './contract/signs.js';
export type { ContractCase, ContractGraph, OracleFactory } from './contract/cases.js';

export type { SignedOracle } from './contract/signs.js';
