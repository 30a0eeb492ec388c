export { neighborOracleContract } from './contract/neighbors.js';
export type { ContractCase, ContractGraph, OracleFactory } from './contract/cases.js';
