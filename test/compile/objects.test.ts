/** Subjects that are objects, whose functions are instrumented one by one. */
import assert from 'node:assert';
import { expect, test } from 'vitest';
import {
  always,
  atomically,
  check,
  choose,
  defineAlgorithm,
  note,
  operation,
  tasks,
} from '../../src/index.js';

const none = { name: 'none', properties: [] };
const flag = (memory) => memory.register('flag', { initial: 0 });

/** p0 raises a flag, for which p1 waits as `wait` says. */
function waiting(wait, more = {}) {
  return defineAlgorithm({
    name: 'waiting',
    task: none,
    progress: 'resilient',
    parameters: { n: { default: 2 } },
    shared: flag,
    *process(register, { id }) {
      return id === 0 ? yield* register.write(1) : yield* wait(register);
    },
    ...more,
  });
}

const never = (output) => ({
  name: 'never',
  properties: [
    always('never', '', ({ outputs }) => (outputs[1] === output ? 'it did' : undefined)),
  ],
});

class Base {
  *until(register) {
    while (!(yield* register.read()));
  }
}

class Lock extends Base {
  #register;

  constructor(register) {
    super();
    this.#register = register;
  }

  *wait() {
    yield* super.until(this.#register);
    while (!(yield* this.#look()));
  }

  *#look() {
    return yield* this.#register.read();
  }
}

class Patience {
  #turns = 0;
  #seen;

  *wait(register) {
    do this.#seen = yield* register.read();
    while (!this.#seen);
    return this instanceof Patience && this.constructor === Patience;
  }

  *count(register) {
    while (!(yield* register.read())) if (++this.#turns === 20) return 'gave up';
  }
}

test.each([
  ['a method that assigns a private field', (register) => new Patience().wait(register)],
  ['an inherited method, through a private field', (register) => new Lock(register).wait()],
  ['a bound method', new Base().until.bind(new Base())],
  ['a named operation', operation('wait', new Base().until)],
  [
    'a loop that asserts',
    function* (register) {
      for (let seen = 0; !seen; ) {
        seen = yield* register.read();
        expect(seen).toBeLessThan(2);
        assert(seen >= 0);
      }
    },
  ],
])('a spin is closed in %s', async (_, wait) => {
  expect(await check(waiting(wait))).toMatchObject({ verdict: 'proved', assumptions: [] });
});

test('a spin is closed behind an arrow that is a field of its object', async () => {
  class Gate extends Base {
    pass = (register) => this.until(register);
  }
  const gate = new Gate();
  expect((await check(waiting((register) => gate.pass(register)))).verdict).toBe('proved');
});

test('a count in a private field is part of the state', async () => {
  const subject = waiting((register) => new Patience().count(register), { task: never('gave up') });
  expect((await check(subject)).violation?.property).toBe('never');
});

test('two closures over one variable differ from two over equal variables', async () => {
  function cell() {
    let held = 0;
    return { set: () => (held = 1), get: () => held };
  }
  function* wait(register) {
    const { set, get } = yield* (function* () {
      const [one, other] = [cell(), cell()];
      return { set: one.set, get: (yield* choose([one, other])).get };
    })();
    while (!(yield* register.read()));
    set();
    return get();
  }
  const { verdict, outcomes } = await check(waiting(wait), { outcomes: true });
  expect(verdict).toBe('proved');
  expect(outcomes.map(({ outputs }) => outputs[1])).toEqual([0, 1]);
});

test('a failed `expect` is a violation', async () => {
  const subject = waiting(function* (register) {
    expect(yield* register.read()).toBe(0);
  });
  expect((await check(subject)).violation).toEqual({
    property: 'assertion',
    message: expect.stringMatching(/^p1: expected 1 to be \+0.*objects\.test\.ts:\d+\)$/),
  });
});

test.each([
  ['an array', (store) => [() => store.row[0], (value) => store.row.fill(value)]],
  ['a field', (store) => [() => store.turns, (value) => Object.assign(store, { turns: value })]],
  [
    'shared bytes',
    () => {
      const row = new Int32Array(new SharedArrayBuffer(4));
      return [() => row[0], (value) => row.fill(value)];
    },
  ],
  [
    'a Proxy',
    () => {
      const box = new Proxy({}, {});
      return [() => box.turns, (value) => Object.assign(box, { turns: value })];
    },
  ],
  [
    'the `this` of two arrows',
    () => {
      const { get, set } = new (class {
        get = () => this.turns;
        set = (value) => Object.assign(this, { turns: value });
      })();
      return [get, set];
    },
  ],
  [
    'a global',
    () => [() => globalThis.turnsOfThisTest, (value) => (globalThis.turnsOfThisTest = value)],
  ],
  ['a Map', (store) => [() => store.map.get(0), (value) => store.map.set(0, value)]],
  [
    'a variable',
    () => {
      let turns = 0;
      return [() => turns, (value) => (turns = value)];
    },
  ],
])('a count that a process keeps outside itself, in %s, is not lost', async (_, place) => {
  const [get, set] = place({ row: [0], map: new Map() });
  function* wait(register) {
    for (set(0); !(yield* register.read()); set(get() + 1)) if (get() === 20) return 'gave up';
  }
  expect((await check(waiting(wait, { task: never('gave up') }))).violation?.property).toBe(
    'never',
  );
});

test.each([
  ['a string', '.'.repeat(20_000)],
  ['an array', Array(20_000).fill('.')],
])('a spin that uses up an outside iterator over %s is not proved', async (_, items) => {
  const left = items[Symbol.iterator]();
  function* wait(register) {
    while (!(yield* register.read())) if (left.next().done) return 'gave up';
  }
  // The iterator cannot be put back, so a replay that differs is an answer too.
  const answer = await check(waiting(wait, { task: never('gave up') })).then(
    ({ verdict }) => verdict,
    ({ message }) => message,
  );
  expect(answer).toMatch(/^violated$|keeps state outside the model/);
});

test('a loop whose state cannot be read is unknown, and the reason names its line', async () => {
  const subject = waiting(function* (register) {
    const pending = Promise.resolve();
    while (!(yield* register.read()));
    return typeof pending;
  });
  const { verdict, reason } = await check(subject, { maxStates: 5000 });
  expect(verdict).toBe('unknown');
  expect(reason).toMatch(/objects\.test\.ts:\d+, p1 .*`pending` in .* holds a built-in Promise/);
});

test('−0, an undefined field and the order of fields are told apart, though a swap takes them for equal', async () => {
  const subject = defineAlgorithm({
    name: 'exact',
    task: none,
    shared: flag,
    *process(register) {
      yield* register.write(
        yield* choose([{ x: 0 }, { x: -0 }, { x: 0, y: undefined }, { y: undefined, x: 0 }]),
      );
      const held = yield* register.read();
      return [
        1 / held.x > 0,
        Object.keys(held).join(''),
        yield* register.compareAndSwap({ x: 0 }, 1),
      ].join();
    },
  });
  const { outcomes } = await check(subject, { n: 1, outcomes: true });
  expect(outcomes.flatMap(({ outputs }) => outputs)).toEqual([
    'false,x,true',
    'true,x,true',
    'true,xy,true',
    'true,yx,true',
  ]);
});

test('a proof says that it took a block as one step, and a declaration as true', async () => {
  function* claim(register, input) {
    if ((yield* register.read()) === undefined) yield* register.write(input);
    return yield* register.read();
  }
  const shared = (memory) => memory.register('winner');
  const process = (register, { input }) => atomically(claim(register, input));
  const found = await check(
    defineAlgorithm({ name: 'cheat', task: tasks.consensus, shared, process }),
  );
  expect(found.assumptions).toEqual([expect.stringContaining('atomically')]);
  expect(found.report).toMatch(/It assumes .*atomically/);

  const chatty = defineAlgorithm({
    name: 'chatty',
    task: { name: 'true', properties: [always('true', '', () => undefined, { stable: true })] },
    shared,
    *process(register) {
      for (let turn = 0; turn < 30; turn++) yield* note('saw', yield* register.read());
    },
  });
  // 31³ points are more than are judged one by one.
  expect((await check(chatty)).assumptions).toEqual([expect.stringContaining('"true" is stable')]);
  expect((await check(chatty, { n: 2 })).assumptions).toEqual([]);
});
