import type { Environment } from '../../../compile/Environment.js';
import type { Obstacle } from '../../../compile/StateReader.js';
import { ledger } from '../../../model/request.js';
import type { Guard } from '../../../model/step.js';
import { Cores } from './Cores.js';
import { Cursor, nondeterministic } from './Cursor.js';
import type { Futures } from './Futures.js';
import { Guards } from './Guards.js';
import { type Automaton, History } from './LocalState.js';
import { intent, type Signature, type Vocabulary } from './Vocabulary.js';

/** Suspended processes kept for their next move, which then needs no replay. */
const LIVE_CURSORS = 16;

export interface AutomatonOptions {
  /** Makes local states readable. Without it, each history is a state of its own. */
  readonly environment: Environment | undefined;
  /**
   * Whether states that took different numbers of steps are kept apart. That gives the worst cases,
   * and leaves the automaton without cycles.
   */
  readonly countsSteps: boolean;
  /** Moves of one process after which its run is cut off. */
  readonly longest: number;
  readonly futures?: Futures;
}

/**
 * A process as a graph of its local states, grown as the search asks for edges. A generator cannot
 * be cloned, so a new branch costs a replay; after that the search runs no code of the algorithm.
 */
export class HistoryAutomaton implements Automaton {
  readonly start: History;
  size = 0;
  /** Whether a run was cut off for its length. */
  cutOff = false;
  /** The state with the longest history, and what last kept such a state from being read. */
  deepest: History;
  obstacle: Obstacle | undefined;
  private readonly cores: Cores;
  private readonly states = new Map<number | string, History>();
  private readonly waits = new Map<number | undefined, Guards>();
  private readonly live: History[] = [];

  constructor(
    private readonly vocabulary: Vocabulary,
    readonly process: number,
    private readonly options: AutomatonOptions,
  ) {
    this.cores = new Cores(vocabulary, options.environment);
    const cursor = new Cursor(vocabulary, process, options.environment);
    options.environment?.watch.update();
    this.start = this.deepest = this.stateOf(cursor, undefined, 0);
  }

  extend(from: History, answer: number): History {
    const watch = this.options.environment?.watch;
    const resumed = this.options.environment?.isChanging ? undefined : from.cursor;
    const cursor = resumed ?? this.replay(from);
    from.cursor = undefined;
    cursor.feed(answer);
    // Code that keeps something outside its process is right only while no other copy of it runs.
    if (!cursor.isCollecting && watch?.update() && resumed) return this.extend(from, answer);
    const next = this.stateOf(cursor, from, answer);
    if (from.future && next.future) this.options.futures?.connect(from.future, next.future);
    from.link(answer, next);
    return next;
  }

  /** Runs the history of a state again, and throws if the process then shows something else. */
  replay(state: History): Cursor {
    const cursor = new Cursor(this.vocabulary, this.process, this.options.environment);
    const { opaqueSince } = state;
    for (const { parent, answer, length } of [this.start, ...state.tail()]) {
      if (parent) cursor.repeat(parent.signature, answer);
      if (length === opaqueSince?.length) this.cores.findOpaque(cursor, opaqueSince);
    }
    if (this.signatureOf(cursor, state.length) !== state.signature)
      throw nondeterministic(this.process);
    return cursor;
  }

  /** An error whose stack shows where the original code stands in a state. */
  placeOf(state: History): Error | undefined {
    const cursor = new Cursor(this.vocabulary, this.process);
    // A loop that has gone on for this long is most likely the one that it is still in.
    const history = state.tail().slice(0, 20_000);
    // A collect of many cells is one request, made that many moves ago.
    const recent = history.splice(-1000);
    for (const { answer } of history) cursor.feed(answer);
    let place: Error | undefined;
    ledger.onCreate = () => {
      place = new Error();
    };
    try {
      for (const { answer } of recent) cursor.feed(answer);
    } finally {
      ledger.onCreate = undefined;
    }
    return place;
  }

  private stateOf(cursor: Cursor, from: History | undefined, answer: number): History {
    const length = from ? from.length + 1 : 0;
    const signature = this.signatureOf(cursor, length);
    const core = this.cores.of(cursor, signature, { from: from?.core ?? -1, answer, length });
    const key = this.keyOf(core, cursor);
    const known = this.states.get(key);
    if (known) return known;
    const state = new History(this.size++, signature, cursor, core, from, answer);
    this.states.set(key, state);
    if (length > (this.deepest?.length ?? -1) && signature.kind !== 'stop') {
      this.deepest = state;
      this.obstacle =
        this.cores.obstacle ?? (cursor.opaque || cursor.isCollecting ? this.obstacle : undefined);
    }
    const writes = (from?.future?.writesSoFar ?? 0) + (from?.signature.kind === 'write' ? 1 : 0);
    state.future = this.options.futures?.of(this.process, signature, writes);
    this.keep(state, cursor);
    return state;
  }

  private keyOf(core: number, { steps, idleMoves, open, spans }: Cursor): number | string {
    if (!this.options.countsSteps)
      return this.vocabulary.system.algorithm.stepBound ? `${core} ${steps}` : core;
    const counts = [
      ...open.map(({ start }) => start),
      ...spans.map((span) => `${span.label}=${span.steps}`),
    ];
    return `${core} ${steps} ${idleMoves} ${counts.join()}`;
  }

  private signatureOf(cursor: Cursor, length: number): Signature {
    const signature = cursor.signature();
    const { longest } = this.options;
    if (length <= longest || signature.kind === 'stop' || signature.kind === 'fail')
      return signature;
    this.cutOff = true;
    const reason = `p${this.process} was not followed past ${longest.toLocaleString('en-US')} moves`;
    const { notes } = signature.observation;
    const cut = this.vocabulary.observation(notes, 'exhausted', true, undefined, reason);
    return this.vocabulary.signature(cut, intent('stop'));
  }

  private keep(state: History, cursor: Cursor): void {
    const { kind } = state.signature;
    if (kind === 'stop' || (kind === 'wait' && !this.findsGuards(state, cursor))) return;
    const slot = this.size % LIVE_CURSORS;
    if (this.live[slot]) this.live[slot].cursor = undefined;
    this.live[slot] = state;
    state.cursor = cursor;
  }

  /**
   * Gives a wait its tests, and says whether an earlier wait had the same. If not they are those of
   * this cursor, which must then stay where it is, because they may read its variables.
   */
  private findsGuards(state: History, cursor: Cursor): boolean {
    const { vocabulary, process, waits } = this;
    const { environment } = this.options;
    const wait = this.cores.ofWait(cursor);
    state.guards = waits.get(wait);
    if (state.guards) return true;
    const { guards } = cursor;
    const tests = () =>
      (environment?.isChanging ? this.replay(state).guards : guards) as readonly Guard[];
    state.guards = new Guards(vocabulary, environment, process, state.signature.watched, tests);
    if (wait !== undefined) waits.set(wait, state.guards);
    return false;
  }
}
