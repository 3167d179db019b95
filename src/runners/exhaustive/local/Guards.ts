import type { Environment } from '../../../compile/Environment.js';
import { ProcessError } from '../../../model/process.js';
import type { Guard } from '../../../model/step.js';
import type { Vocabulary, Watched } from './Vocabulary.js';

/** The tests of one wait, asked of a memory that holds numbers. */
export class Guards {
  /** Tests are pure, so each is asked once for what its cells hold. */
  private readonly verdicts = new Map<number, boolean>();

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly environment: Environment | undefined,
    private readonly process: number,
    private readonly watched: readonly Watched[],
    /** The tests of a process that stands at this wait. */
    private readonly tests: () => readonly Guard[],
  ) {}

  holds(guard: number, memory: Int32Array): boolean {
    const { cell, length, whole } = this.watched[guard];
    const content = whole ? this.vocabulary.rowNumber(memory, cell, length) : memory[cell];
    const key = content * this.watched.length + guard;
    let verdict = this.verdicts.get(key);
    if (verdict === undefined) {
      const held = Array.from(
        memory.subarray(cell, cell + length),
        (at) => this.vocabulary.values.list[at],
      );
      verdict = this.test(guard, whole ? held : held[0]);
      this.verdicts.set(key, verdict);
    }
    return verdict;
  }

  private test(guard: number, value: unknown): boolean {
    const { test } = this.tests()[guard];
    const ask = () => Boolean(test(value));
    try {
      return this.environment ? this.environment.running(ask) : ask();
    } catch (error) {
      throw new ProcessError(this.process, error);
    }
  }
}
