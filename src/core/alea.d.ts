// seedrandom's main file loads all its generators and node:crypto, which slows every start.
declare module 'seedrandom/lib/alea.js' {
  export default function alea(seed: string): { double: () => number };
}
