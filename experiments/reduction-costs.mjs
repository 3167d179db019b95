// Base objects and register steps of Figs. 4 and 5, against k and the number of values.
// The counts are seeded, so they are the same on every machine.
// Usage: node experiments/reduction-costs.mjs
import { findEntry } from '../dist/src/catalog/catalog.js';
import { instantiate } from '../dist/src/objects/instantiate.js';
import { Machine } from '../dist/src/runners/seeded/Machine.js';
import { Sampler } from '../dist/src/runners/seeded/sample.js';
import { table } from './support.mjs';

const N = 8;
const RUNS = 300;

/** Steps are those of one process on registers outside the base objects. */
async function costs(id, params, inputs) {
  const system = instantiate(await findEntry(id), { params, inputs });
  const isBase = ({ name }) => /\.(proposals|answers)$/.test(name);
  function stepsUnder(moves) {
    const steps = new Array(N).fill(0);
    const machine = new Machine(system, ({ process, block }) => {
      if (block && !isBase(block)) steps[process]++;
    });
    if (moves) for (const move of moves) machine.apply(move);
    else while (machine.canMove(0)) machine.apply({ process: 0 });
    return Math.max(...steps);
  }
  const sampler = new Sampler(system, { seed: 1, scheduler: 'mixed' });
  let worst = 0;
  for (let index = 0; index < RUNS; index++) {
    const { moves } = sampler.sample(index);
    worst = Math.max(worst, stepsUnder(moves));
  }
  const objects = system.blocks.filter(({ name }) => name.endsWith('.answers')).length;
  return { objects, alone: stepsUnder(), worst };
}

const row = table(
  'figure',
  'values',
  'k',
  'base objects',
  'in the paper',
  'steps alone',
  `most steps in ${RUNS} runs`,
);
for (const figure of [4, 5]) {
  for (const [values, k] of [
    [4, 1],
    [4, 2],
    [4, 3],
    [8, 1],
    [8, 2],
    [8, 4],
    [8, 7],
  ]) {
    if (figure === 4 && values < N) continue;
    const inputs = Array.from({ length: N }, (_, id) => id % values);
    const { objects, alone, worst } =
      figure === 4
        ? await costs('simultaneous-from-set-agreement', { k }, inputs)
        : await costs('simultaneous-from-binary', { k, maxValues: values }, inputs);
    row(figure, values, k, objects, figure === 4 ? 1 : values - k, alone, worst);
  }
}
