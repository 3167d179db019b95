import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withUsersLine } from '../../src/files/usersLine.js';
import { check, stress } from '../../src/index.js';
import { scratch, waitfree } from '../support/cli.js';

/** `top` is line 2, and `body` line 7. */
const source = (body, top = '') => `import { defineAlgorithm, tasks } from 'waitfree';
${top}
export default defineAlgorithm({
  name: 'mine', task: tasks.consensus,
  shared: (memory) => ({ cell: memory.register<number>('cell'), box: {} }),
  *process({ cell, box }, { input }) {
    ${body}
    yield* cell.compareAndSwap(undefined, input);
    return yield* cell.read();
  },
});
`;

const attempt = (content) =>
  stress(join(scratch({ 'mine.ts': content }), 'mine.ts'), {
    runs: 20,
    scheduler: 'random',
    seed: 1,
  });

describe('a slip is named, with its line where that is known', () => {
  test.each([
    ['a forgotten yield*', source('cell.write(1);'), /mine\.ts:7: .*`yield\*`/],
    ['a plain yield', source('yield cell.read();'), /mine\.ts:7: .*`yield\*`/],
    [
      'a loop on a forgotten yield*',
      source('while (cell.read() !== 1);'),
      /mine\.ts:7: .*`yield\*`/,
    ],
    [
      'a dropped generator',
      source('look(cell);', 'function* look(cell) { yield* cell.read(); }'),
      /mine\.ts:7: look is a generator/,
    ],
    ['Math.random', source('Math.random();'), /mine\.ts:7: .*Math\.random.*choose/],
    [
      'a module variable',
      source('yield* cell.write(winner ??= input);', 'let winner;'),
      /state outside the model/,
    ],
    [
      'a field of shared',
      source('yield* cell.write(box.winner ??= input);'),
      /state outside the model/,
    ],
    ['a clock', source('yield* cell.write(performance.now());'), /state outside the model/],
    ['a throw', source('throw new Error("oops");'), /mine\.ts:7: process 0: oops/],
    [
      'a parameter named like a flag',
      source('').replace('task:', 'parameters: { depth: { default: 2 } }, task:'),
      /"depth".*rename it/,
    ],
    ['a syntax error', source('const (;'), /mine\.ts:7:11: cannot compile/],
    [
      'no default export',
      source('').replace('export default', 'export const mine ='),
      /no default export/,
    ],
    ['an async process', source('').replace('*process', 'async *process'), /must be a generator/],
  ])('%s', async (_, content, message) => {
    expect(await attempt(content).catch(withUsersLine)).toMatch(message);
  });
});

test('a round protocol that agrees through a variable of its file is refused', async () => {
  const cheat = `import { defineProtocol } from 'waitfree';
    let winner;
    export default defineProtocol({
      name: 'cheat', model: 'crash', decidesBy: () => 1,
      initial: ({ input }) => ({ input }), message: () => 0,
      next: ({ input }) => ({ decided: (winner ??= input) }), decision: (state) => state.decided,
    });`;
  await expect(attempt(cheat)).rejects.toThrow(/state outside the model/);
});

test('a cache in a module is not mistaken for shared state', async () => {
  const result = await attempt(source('squares[input] ??= input * input;', 'const squares = [];'));
  expect(result.verdict).toBe('passed');
});

test.each([
  ['a BOM and CRLF', `\ufeff${source('').replaceAll('\n', '\r\n')}`],
  ['UTF-16', Buffer.from(`\ufeff${source('')}`, 'utf16le')],
])('a file saved with %s runs', async (_, content) => {
  expect((await attempt(content)).verdict).toBe('passed');
});

test('a loop that takes no step is ended, with its line', async () => {
  const cwd = scratch({ 'mine.ts': source('for (;;);') });
  const { code, stderr } = await waitfree('check mine.ts', { cwd });
  expect([code, stderr]).toEqual([
    2,
    expect.stringMatching(/^error: mine\.ts:7: .*never ends\?\n$/),
  ]);
});

test('`new` writes a starter that runs on threads, and never over a file', async () => {
  const cwd = scratch({ 'taken.ts': 'mine' });
  expect((await waitfree('new first.mjs', { cwd })).code).toBe(0);
  expect((await waitfree('stress first.mjs --runs 50 --json', { cwd })).json()).toMatchObject({
    verdict: 'passed',
    subject: 'first',
  });
  expect((await waitfree('new taken.ts', { cwd })).code).toBe(2);
  expect(readFileSync(join(cwd, 'taken.ts'), 'utf8')).toBe('mine');
});

test('a spin is closed in a file that hides globals and holds typed arrays', async () => {
  const top = 'var Symbol = { Int8Array, bytes: new Int8Array(1) };';
  const body = 'while (input > 0 && (yield* cell.read()) === undefined) Symbol.bytes.at(0);';
  const file = join(scratch({ 'mine.ts': source(body, top) }), 'mine.ts');
  expect((await check(file, { progress: 'resilient' })).verdict).toBe('proved');
});

test.each([
  [
    'its parent class',
    'class extends counting() { *wait(cell) { while (!(yield* cell.read())) if (super.tick()) return 7; } }',
    '.prototype',
  ],
  [
    'its literal',
    '{ __proto__: counting().prototype, *wait(cell) { while (!(yield* cell.read())) if (super.tick()) return 7; } }',
    '',
  ],
])('a count that a method reaches only through %s is not lost', async (_, maker, holder) => {
  const top =
    'const counting = () => { let turns = 0; return class { tick() { return ++turns === 25; } }; };';
  const body = `const { wait } = (${maker})${holder}; if (input === 0 && (yield* wait(cell))) return 7;`;
  const file = join(scratch({ 'mine.ts': source(body, top) }), 'mine.ts');
  expect((await check(file, { n: 2, progress: 'resilient' })).violation?.property).toBe('validity');
});
