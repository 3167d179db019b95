import type { Move, Schedule } from '../../../model/schedule.js';
import { CRASH, type GlobalState } from './GlobalState.js';
import type { Observer } from './Observer.js';
import { EVERYBODY, Reduction } from './Reduction.js';
import type { StateGraph } from './StateGraph.js';
import { StateSet } from './StateSet.js';

export interface SearchOptions {
  readonly reduce: boolean;
  readonly exact: boolean;
  readonly maxStates: number;
  /** Where to record every state and move, when cycles are possible. */
  readonly graph?: StateGraph;
}

/** One depth-first pass over the global states. It stops at the first that is wrong. */
export class Search {
  readonly visited: StateSet;
  /** The run to a state that breaks a property or a claim of progress, or in which code throws. */
  failure: Schedule | undefined;
  /** Whether it stopped at `maxStates`. */
  full = false;
  private readonly reduction: Reduction | undefined;
  private readonly vector: Int32Array;
  /** Moves to try, four numbers each: the length of the run before it, that state, who, and how. */
  private readonly pending: number[] = [];
  /** Whether the claim is that a process gets on without the others. */
  private readonly nonBlocking: boolean;

  constructor(
    private readonly state: GlobalState,
    private readonly observer: Observer,
    private readonly options: SearchOptions,
  ) {
    const { n, cellCount, algorithm } = state.system;
    this.visited = new StateSet(
      options.exact ? 'exact' : options.graph ? 'numbered hashes' : 'hashes',
    );
    this.reduction = options.reduce
      ? new Reduction(state, observer, options.graph !== undefined)
      : undefined;
    this.vector = new Int32Array(1 + n + 2 * cellCount);
    this.nonBlocking = algorithm.progress !== 'resilient' && algorithm.progress !== 'none';
    state.rewind(0);
    if (!state.locals.every((local) => observer.acceptsLocal(local))) this.fail();
    else if (this.holds(observer.brokenAtPoint(state))) this.expand();
  }

  get done(): boolean {
    return this.pending.length === 0 || this.full || this.failure !== undefined;
  }

  /** Makes up to `moves` more moves. */
  advance(moves: number): void {
    const { state, observer, pending } = this;
    const { graph } = this.options;
    for (let made = 0; made < moves && !this.done; made++) {
      const choice = pending.pop() as number;
      const process = pending.pop() as number;
      const from = pending.pop() as number;
      state.rewind(pending.pop() as number);
      const before = state.locals[process].signature.observation;
      state.apply(process, choice);
      const local = state.locals[process];
      if (!local.reached && !observer.acceptsLocal(local)) this.fail();
      else if (local.signature.observation !== before) this.holds(observer.brokenAtPoint(state));
      if (this.failure) return;
      this.expand();
      if (!this.full)
        graph?.addMove(from, this.visited.last, process, choice, local.signature.finishes);
    }
  }

  /** Lists the moves out of the current state, unless it has been here before. */
  private expand(): void {
    const { state } = this;
    const { graph } = this.options;
    const { holder } = state;
    const set = holder < 0 && this.reduction ? this.reduction.ampleSet() : EVERYBODY;
    const only = (set & (set - 1)) === 0 ? 31 - Math.clz32(set) : holder;
    if (only < 0) {
      if (this.store()) this.expandAll(set);
      return;
    }
    const choices = state.choices(only);
    // A state with one way on is not worth storing: the next one that is stored finds the repeat.
    const passing = graph === undefined && (holder >= 0 || choices.length === 1);
    if (!passing && !this.store()) return;
    graph?.addState(holder < 0 ? this.idle() : []);
    this.push(only, choices);
  }

  private expandAll(set: number): void {
    const { state } = this;
    const { locals, mover, system } = state;
    let blocked = -1;
    let anyMove = false;
    let participantMoves = false;
    if (set === EVERYBODY && state.crashes < system.crashes) {
      for (let id = 0; id < system.n; id++) {
        if (locals[id].signature.kind !== 'stop') this.push(id, [CRASH]);
      }
    }
    // The last mover comes off the stack first: runs switch little, and a spin shows at once.
    for (let offset = system.n - 1; offset >= 0; offset--) {
      const id = (mover + offset) % system.n;
      if (set !== EVERYBODY && (set & (2 ** id)) === 0) continue;
      const choices = state.choices(id);
      this.push(id, choices);
      const { kind, observation } = locals[id].signature;
      if (choices.length > 0) {
        anyMove = true;
        participantMoves ||= observation.participated;
      } else if (kind === 'wait') {
        blocked = id;
      }
    }
    this.options.graph?.addState(this.idle());
    if (!participantMoves && !this.holds(this.observer.brokenAtRest(state))) return;
    if (!anyMove && !this.observer.acceptsEnd(state)) this.fail();
    else if (blocked >= 0 && this.nonBlocking) this.strand(blocked);
  }

  /** The processes that cannot move. */
  private idle(): number[] {
    const found: number[] = [];
    for (let id = 0; id < this.state.locals.length; id++) {
      if (this.state.choices(id).length === 0) found.push(id);
    }
    return found;
  }

  /** Shows that a blocked process depends on the others, by crashing them. */
  private strand(blocked: number): void {
    const { status } = this.state.run();
    if (status.includes('exhausted')) return;
    const others = [...status.keys()].filter((id) => id !== blocked && status[id] === 'running');
    this.fail(others.map((process) => ({ process, crash: true })));
  }

  /** `moves` break a property, if there are any. */
  private holds(moves: Move[] | undefined): boolean {
    if (moves) this.failure = { moves };
    return moves === undefined;
  }

  private fail(more: readonly Move[] = []): void {
    this.failure = { moves: [...this.state.moves(), ...more] };
  }

  private push(process: number, choices: readonly number[]): void {
    for (let at = choices.length - 1; at >= 0; at--) {
      this.pending.push(this.state.length, this.visited.last, process, choices[at]);
    }
  }

  /** Whether the current state is new. Cells that nobody will read again are no part of it. */
  private store(): boolean {
    const { vector, visited, reduction } = this;
    const { locals, memory, changed, crashes, symmetry } = this.state;
    let length = 0;
    for (let id = 0; id < locals.length; id++) vector[length++] = locals[id].key;
    symmetry.normalise(vector);
    vector[length++] = crashes;
    for (let word = 0; word < changed.length; word++) {
      let cells = changed[word];
      if (cells !== 0 && reduction) cells &= reduction.liveCells(word);
      for (; cells !== 0; cells &= cells - 1) {
        const cell = 32 * word + 31 - Math.clz32(cells & -cells);
        vector[length++] = cell;
        vector[length++] = memory[cell];
      }
    }
    if (!visited.add(vector, length)) return false;
    this.full = visited.size > this.options.maxStates;
    return !this.full;
  }
}
