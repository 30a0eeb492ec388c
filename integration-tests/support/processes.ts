// Servers that run as plain processes on loopback, from the jars that scripts/servers fetches.
import { execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { openSync, readFileSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { vi } from 'vitest';
import { freePort } from './ports.js';

export const STARTED = { timeout: 120_000, interval: 250 };
const JAVA = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin/java') : 'java';
/** They start sooner with one compiler and a simple collector. */
const JAVA_FLAGS = ['-Xmx512m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC'];

export const jarsOf = (name) =>
  execFileSync('scripts/servers', ['jars', name], { encoding: 'utf8' }).trim();

export function writeProperties(file, properties) {
  writeFileSync(
    file,
    Object.entries(properties)
      .map(([name, value]) => `${name}=${value}\n`)
      .join(''),
  );
  return file;
}

export const listens = (port) =>
  new Promise((resolve) => {
    const socket = connect(port, '127.0.0.1', () => (socket.destroy(), resolve(true)));
    socket.on('error', () => resolve(false));
  });

export function launch(log, program, args, options = {}) {
  const output = openSync(log, 'a');
  const child = spawn(program, args, { stdio: ['ignore', output, output], ...options });
  const ended = once(child, 'exit');
  process.on('exit', () => child.kill('SIGKILL'));
  return {
    ended,
    kill: (signal = 'SIGKILL') => (child.kill(signal), ended),
    /** Waits until `isReady`, and fails with the end of the log if it ends first. */
    async ready(isReady) {
      await vi.waitUntil(async () => child.exitCode !== null || (await isReady()), STARTED);
      if (child.exitCode !== null) throw new Error(readFileSync(log, 'utf8').slice(-3000));
    },
  };
}

export const launchJava = (log, jars, ...args) =>
  launch(log, JAVA, [...JAVA_FLAGS, '-cp', `${jars}/*`, ...args]);

/**
 * Starts brokers, of which each is also a controller. `listeners` gives the protocol of each further
 * listener by its name, and `formatting` more arguments for the storage tool.
 */
export async function startKafka(
  path,
  count,
  { listeners = {}, properties = {}, formatting = [] } = {},
) {
  const protocols = { PLAINTEXT: 'PLAINTEXT', CONTROLLER: 'PLAINTEXT', ...listeners };
  const nodes = [];
  for (let id = 0; id < count; id++) {
    const addresses = {};
    for (const name of Object.keys(protocols)) addresses[name] = `127.0.0.1:${await freePort()}`;
    nodes.push({ id, addresses });
  }
  const [jars, clusterId] = [jarsOf('kafka'), randomBytes(11).toString('hex')];
  const start = async (node) => {
    const log = path(`broker-${node.id}.log`);
    const file = writeProperties(path(`broker-${node.id}.properties`), {
      'process.roles': 'broker,controller',
      'node.id': node.id,
      'controller.quorum.voters': nodes.map(({ id, addresses }) => `${id}@${addresses.CONTROLLER}`),
      'controller.listener.names': 'CONTROLLER',
      listeners: Object.entries(node.addresses).map(([name, address]) => `${name}://${address}`),
      'listener.security.protocol.map': Object.entries(protocols).map((entry) => entry.join(':')),
      'log.dirs': path(`broker-${node.id}`),
      'offsets.topic.replication.factor': count,
      'offsets.topic.num.partitions': 1,
      ...properties,
    });
    await launchJava(
      log,
      jars,
      'kafka.tools.StorageTool',
      'format',
      '-t',
      clusterId,
      '-c',
      file,
      ...formatting,
    ).ended;
    const server = launchJava(log, jars, 'kafka.Kafka', file);
    node.kill = server.kill;
    await server.ready(() => listens(Number(node.addresses.PLAINTEXT.split(':')[1])));
  };
  await Promise.all(nodes.map(start));
  return {
    nodes,
    brokers: nodes.map(({ addresses }) => addresses.PLAINTEXT),
    stop: () => Promise.all(nodes.map((node) => node.kill())),
  };
}
