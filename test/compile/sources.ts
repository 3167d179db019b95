/**
 * Random processes as source text. Each keeps what it reads in many kinds of place, and uses a few
 * of them at the end, so a place that a local state overlooks shows as a wrong output.
 * Every value is 0, 1 or 2, which keeps a process finite even if it spins.
 */
import { Environment } from '../../src/compile/Environment.js';
import { inspector } from '../../src/compile/inspector.js';
import { instrumentModule } from '../../src/compile/instrument.js';
import { RUNTIME } from '../../src/compile/runtime.js';
import { choose, note, operation } from '../../src/model/operations.js';
import { race } from '../../src/model/race.js';
import { toy } from '../support/toy.js';

const helpers = `
  const { choose, note, operation, race } = library
  const mix = (x, y) => (2 * x + y) % 3
  const table = new WeakMap()
  function counter() { let count = 0; return { add(by) { count = (count + by) % 3 }, get now() { return count } } }
  class Plain { held = 0; put = (value) => { this.held = value }; *keep(steps) { this.held = mix(this.held, yield* steps) } }
  class Child extends Plain { *keep(steps) { yield* super.keep(steps); return this.held } }
  class Private { #held = 0; set held(value) { this.#held = value }; get held() { return this.#held }
    *add(steps) { this.#held += yield* steps; this.#held %= 3 } }
  function* upTo(last) { for (let at = 0; at <= last; at++) yield at }
  function* later(cells, value) { yield* cells.read(1); return value }
  function* spinOn(cells, value) { while ((yield* cells.read(0)) === value); }
  function* store(cells, into) { const inner = into.inner; into = null; inner.held = yield* cells.read(0); yield* cells.read(1) }
  function* first() { yield* arguments[0].read(1); return arguments[1] }
`;

/** Each place: how it is declared, read, and written. */
const places = [
  ['let a = 0', 'a', (value) => `a = ${value}`],
  ['var b = 0', 'b', (value) => `b = (b + ${value}) % 3`],
  ['let c = 0', 'c', (value) => `c += ${value}; c %= 3`],
  ['let d = 0; const setD = (value) => { d = value }', 'd', (value) => `setD(${value})`],
  ['let e = 0; function getE() { return e }', 'getE()', (value) => `e = ${value}`],
  ['const box = { held: 0 }', 'box.held', (value) => `box.held ^= ${value} % 2`],
  ['const row = [0, 0]', 'row[0]', (value) => `row[${value} % 2] = 1`],
  ['const tally = counter()', 'tally.now', (value) => `tally.add(${value})`],
  ['const plain = new Child()', 'plain.held', (value) => `plain.put(${value})`],
  ['const secret = new Private()', 'secret.held', (value) => `secret.held = ${value}`],
  ['const map = new Map([[0, 0]])', 'map.get(0)', (value) => `map.set(0, ${value})`],
  ['const bytes = new Uint8Array(1)', 'bytes[0]', (value) => `bytes[0] = ${value}`],
  ['const date = new Date(0)', 'date.getTime()', (value) => `date.setTime(${value})`],
  ['const tag = {}; table.set(tag, 0)', 'table.get(tag)', (value) => `table.set(tag, ${value})`],
  ['let bound = mix.bind(null, 0)', 'bound(0)', (value) => `bound = mix.bind(null, ${value})`],
  ['let zero = 0', '(1 / zero < 0 ? 1 : 0)', (value) => `zero = ${value} ? -0 : 0`],
  ['let holes = [0]', '(0 in holes ? 0 : 1)', (value) => `holes = ${value} ? [,] : [undefined]`],
  [
    'let order = { x: 0, y: 1 }',
    'Object.values(order)[0]',
    (value) => `order = ${value} ? { y: 1, x: 0 } : { x: 0, y: 1 }`,
  ],
  [
    'const same = []; let alias = same',
    '(alias === same ? 0 : 1)',
    (value) => `alias = ${value} ? [] : same`,
  ],
  [
    'const one = counter(); let reader = one',
    '(one.add(1), reader.now)',
    (value) => `reader = ${value} ? { get now() { return 0 } } : one`,
  ],
  [
    'let parked = upTo(2)',
    '(parked.next().value ?? 0)',
    (value) => `if (${value}) parked.next(); else parked = upTo(2)`,
  ],
  [
    'let walk = new Set([0, 1, 2]).values()',
    '(walk.next().value ?? 0)',
    (value) => `if (${value}) walk.next()`,
  ],
  ['const pattern = /./g', '(pattern.lastIndex % 3)', (value) => `pattern.lastIndex = ${value}`],
];

/** Places that cannot be read, and so are known by their history. */
const opaquePlaces = [
  [
    'const kept = { inner: { held: 0 } }; const ref = new WeakRef(kept.inner)',
    'ref.deref().held',
    () => 'yield* store(cells, { inner: ref.deref() })',
  ],
  [
    "const matches = 'abc'.matchAll(/./g)",
    '(matches.next().value?.index ?? 0)',
    (value) => `if (${value}) matches.next()`,
  ],
  [
    'const proxy = new Proxy({}, (() => { let held = 0; return { get: () => held, set: (_, key, value) => ((held = value), true) } })())',
    'proxy.held',
    (value) => `proxy.held = ${value}`,
  ],
];

/** One process. `spins` allows loops that wait, `opaque` what cannot be read, `writes` an effect on others. */
export function randomProcess(random, { size, spins, opaque, writes }) {
  const own = random.shuffled(places).slice(0, 3);
  if (opaque) own.push(random.pick(opaquePlaces));
  const small = () => random.below(3);
  const read = () => `(yield* cells.read(${random.below(2)}))`;
  const chosen = (...makers) => random.pick(makers)();
  let labels = 0;

  function value(depth = 2) {
    const inner = () => value(depth - 1);
    if (depth === 0 || random.below(4) === 0) {
      return chosen(read, read, () => random.pick(own)[1]);
    }
    return chosen(
      read,
      () => `((${inner()} + ${inner()}) % 3)`,
      () => `mix(${inner()}, ${inner()})`,
      () => `Math.max(...[${inner()}], ${inner()})`,
      () => `[${inner()}, ${inner()}][0]`,
      () => `({ x: ${inner()}, y: ${inner()} }).x`,
      () => `({ ...{ 1: ${inner()} }, [${inner()}]: ${inner()} })[1]`,
      () => `Number(\`\${${inner()}}\${${inner()}}\`[0])`,
      () => `[${inner()}, 2][${inner()} % 2]`,
      () => `(${inner()} ? ${inner()} : ${small()})`,
      () => `(${inner()} || ${inner()})`,
      () => `(yield* later(cells, ${inner()}))`,
      () => `(yield* first(cells, ${inner()}))`,
      () => `(yield* operation('later', later)(cells, ${inner()}))`,
      () => `(yield* new Child().keep(later(cells, ${inner()})))`,
      () => `(yield* choose([0, ${inner()}]))`,
    );
  }

  const assign = (given = value()) => random.pick(own)[2](given);
  const block = (depth) => `{ ${statement(depth - 1)}\n${statement(depth - 1)} }`;

  function statement(depth) {
    const test = () => `${value(1)} === ${small()}`;
    if (depth <= 0 || random.below(4) === 0) {
      if (!writes || random.below(2) === 0) return `;${assign()};`;
      return chosen(
        () => `yield* cells.at(${random.below(2)}).write(${chosen(small, () => value(0))});`,
        () => `yield* cells.at(${random.below(2)}).write(${1 + random.below(2)});`,
        () => `yield* note('enter'); ${random.below(2) ? `;${read()};` : ''} yield* note('leave');`,
      );
    }
    const label = `exit${labels++}`;
    const body = () => block(depth);
    const jump = () =>
      chosen(
        () => 'break',
        () => 'continue',
        () => `return ${value(0)}`,
      );
    const loops = [
      () => `yield* spinOn(cells, ${small()});`,
      ...(opaque
        ? []
        : [
            () => `while (${read()} === ${small()}) { ${assign(value(0))} }`,
            () => `while (${read()} === 0) while (${read()} === ${small()});`,
            () => `for (let turn = 0; (yield* cells.read(turn)) === 0; turn = 1 - turn);`,
            () => `do { ${assign(value(0))} } while (${read()} === ${small()})\n`,
            () => `for (let tries = 0; tries < 2; ) if (${read()} !== 0) tries++;`,
          ]),
    ];
    return chosen(
      () => `if (${test()}) ${body()} else ${body()}`,
      () => `for (let at = 0; at < 2; at++) { ${assign(`mix(at, ${value(1)})`)} }`,
      () => `for (const item of [${value(0)}, ${value(0)}]) { ;${read()}; ${assign('item')} }`,
      () =>
        `for (const [at, item] of [${value(0)}, 1].entries()) { ;${read()}; ${assign('mix(at, item)')} }`,
      () => `for (const item of upTo(${value(0)})) { if (${test()}) break; ${assign('item')} }`,
      () =>
        `for (const key in ${value(0)} ? { x: 0, yy: 0 } : { yy: 0, x: 0 }) { ;${read()}; ${assign('key.length')} }`,
      () =>
        `for (let at = 0; at < 2; at++) { try { if (${test()}) ${jump()}; ${assign(value(0))} } finally { ;${read()} } ${assign('at')} }`,
      () =>
        `try { try { if (${test()}) throw ${value(0)} } finally { ;${read()} } } catch (thrown) { ${assign('thrown')} }`,
      () =>
        `{ let old = ${value(0)}; try { if (${test()}) throw 0; old = 1 } catch { ${assign('old')} } }`,
      () =>
        `switch (${value(1)}) { case 0: ${assign(value(0))}; case 1: ${assign(value(0))}; break; default: ${body()} }`,
      () =>
        `${label}: { const held = ${value(0)}; { const held = ${read()}; if (${read()} === held) break ${label} } ${assign('held')} }`,
      () =>
        `{ const thunks = []; for (let at = 0; at < 2; at++) { const seen = ${read()}; thunks.push(() => seen) } ${assign('thunks[0]()')} }`,
      () =>
        `{ const { x, y: [y] } = { x: ${value(0)}, y: [${value(0)}] }; ;${read()}; ${assign('mix(x, y)')} }`,
      () => `yield* operation('inner', function* () ${body()})();`,
      () =>
        `{ const other = new Private(); yield* other.add(later(cells, ${value(0)})); ;${read()}; ${assign('other.held')} }`,
      () => `yield* race((function* () { ${assign(value(1))} })(), later(cells, 0));`,
      ...(opaque
        ? [() => `{ const [x = ${read()}, y = ${read()}] = []; ${assign('mix(x, y)')} }`]
        : []),
      ...(spins ? [...loops, ...loops] : []),
    );
  }

  const body = Array.from({ length: size }, () => statement(2));
  // A frame that cannot be read has merges only while a helper above it spins.
  if (opaque && spins) body.push('yield* spinOn(cells, 0)');
  const results = own.filter(() => random.below(3) > 0).map((place) => place[1]);
  return `function* (cells) {
    ${own.map(([declaration]) => `;${declaration}`).join('\n')}
    ;${body.join('\n;')}
    ;return [${results.join()}].join('')
  }`;
}

/**
 * The system of these processes, and an environment for each way in: as a user's file, whose text
 * is instrumented, and as an object, whose functions are found by the inspector.
 */
export function load(processes, more = {}) {
  const text = `${helpers}
    const all = [${processes.join(',\n')}]
    exported.process = (cells, { id }) => all[id](cells)`;
  function systemFrom(code) {
    const exported = {};
    new Function('library', 'exported', `'use strict'; ${code}`)(
      { choose, note, operation, race },
      exported,
    );
    const shared = (memory) => memory.registers('cells', 2, { initial: 0 });
    return toy(shared, exported.process, { n: processes.length, ...more });
  }
  // In a file, `library` would be an import, and so a variable of the module.
  const asModule = `const library = imported;${text}`;
  const instrumented = `const imported = arguments[0]; { ${instrumentModule(asModule, RUNTIME)} }`;
  const system = systemFrom(text);
  return {
    system,
    environments: {
      file: new Environment(systemFrom(instrumented), inspector),
      object: new Environment(system, inspector),
    },
  };
}
