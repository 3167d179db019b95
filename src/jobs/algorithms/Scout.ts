import type { System } from '../../model/system.js';
import type { Exploration } from '../../runners/exhaustive/explore.js';
import { Sampler } from '../../runners/seeded/sample.js';

/** A search that ends within this many slices is left to itself. */
const HEAD_START = 40;
const MILLISECONDS = 6;
const MOST_RUNS = 20_000;
const MOST_MOVES = 50_000;

/**
 * Seeded runs between the slices of a long search. Depth-first search varies the end of a run
 * first, so in a space too large to finish it would never see a bug near the start.
 */
export class Scout {
  failure: Exploration['failure'];
  private sampler: Sampler | undefined;
  private slices = 0;
  private runs = 0;
  private credit = 0;

  constructor(private readonly system: System) {}

  /** Whether a run has failed. */
  look(): boolean {
    if (++this.slices < HEAD_START) return false;
    const started = performance.now();
    this.credit += MILLISECONDS;
    while (!this.failure && this.runs < MOST_RUNS && performance.now() - started < this.credit) {
      this.sample(this.runs++);
    }
    this.credit -= performance.now() - started;
    return this.failure !== undefined;
  }

  private sample(run: number): void {
    this.sampler ??= new Sampler(this.system, {
      seed: 0,
      scheduler: 'mixed',
      maxSteps: MOST_MOVES,
    });
    const machine = this.sampler.sample(run);
    const violation = machine.violation();
    if (violation) this.failure = { schedule: { moves: machine.moves }, violation };
  }
}
