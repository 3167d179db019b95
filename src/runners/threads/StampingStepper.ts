import type { Stamped } from './changes.js';
import type { Running } from './Generators.js';
import { ENDED, type LocalState } from './LocalState.js';
import { counterWord, ENTRY, Logged } from './Log.js';
import { Stepper } from './Stepper.js';

/**
 * For properties that are asked at every point: also keeps the order in which what they see changes.
 * The counter is logged like one more register, so a rebuilt schedule passes through the same points.
 * It works on generators, whose state belongs to one run.
 */
export class StampingStepper extends Stepper {
  override start(process: number): LocalState {
    const state = super.start(process) as Running;
    state.changes = [standingOf(state, 0, 0)];
    return state;
  }

  override step(state: LocalState): LocalState | undefined {
    const { turns, notes, changes } = state;
    const count = notes.length;
    const from = this.look(state);
    const next = super.step(state) as Running | undefined;
    if (next === undefined) {
      this.log.length -= ENTRY;
      return undefined;
    }
    const wasPausing = (changes.at(-1) as Stamped)[3].length > 0;
    if (turns === 0 || notes.length > count || next.kind === ENDED || wasPausing) {
      next.changes.push(standingOf(next, from, this.raise(next)));
    }
    return next;
  }

  override crash(state: LocalState): void {
    const from = this.look(state);
    super.crash(state);
    state.changes.push([from, this.raise(state), state.notes.length, [], state.turns > 0, true]);
  }

  private look({ id }: LocalState): number {
    const { board } = this;
    const count = Atomics.load(board.trials, this.row + board.changeCounter);
    this.log.add(Logged.probe, id, -1, board.data.cellCount, counterWord(count));
    return count;
  }

  private raise({ id }: LocalState): number {
    const { board } = this;
    const count = Atomics.add(board.trials, this.row + board.changeCounter, 1);
    this.log.add(
      Logged.count,
      id,
      -1,
      board.data.cellCount,
      counterWord(count + 1),
      counterWord(count),
    );
    return count + 1;
  }
}

function standingOf(state: Running, from: number, to: number): Stamped {
  const { notes, process, turns, kind, collected } = state;
  // Until a collect ends, the process still shows the pauses of its step before.
  const pauses = collected?.length ? [] : process.pauses;
  return [from, to, notes.length, pauses, turns > 0, kind === ENDED];
}
