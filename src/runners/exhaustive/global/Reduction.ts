import type { LocalState } from '../local/LocalState.js';
import type { GlobalState } from './GlobalState.js';
import type { Observer } from './Observer.js';

/** As a set of processes: no reduction. Other sets are bit masks. */
export const EVERYBODY = -1;
const MASK_BITS = 30;
/** Moves of an atomic block, over all its choices, that are tried before giving up on it. */
const MOST_TRIAL_MOVES = 256;

/**
 * Partial-order reduction by ample sets (Peled 1993), and the dropping of dead cells. Both rest on
 * the futures of local states.
 *
 * Where runs can be endless, a move that may close a cycle of its process never forms an ample set.
 * So a process takes only finitely many moves ahead of its turn. Nobody is put off for ever, and an
 * endless run keeps a counterpart that goes on with the same moves, whatever progress is claimed.
 */
export class Reduction {
  /** By process, for the current state: those that must be explored with it; 0 until asked. */
  private readonly needs: Int32Array;
  private running = 0;
  private trialMoves = 0;

  constructor(
    private readonly state: GlobalState,
    private readonly observer: Observer,
    private readonly cyclic: boolean,
  ) {
    this.needs = new Int32Array(Math.min(MASK_BITS, state.locals.length));
  }

  /**
   * A small set of processes, one of which may move first in every schedule: their moves commute
   * with all that the rest may still do, and properties cannot see them. Crashes are left for
   * later, since one after such a move is as good as one before it.
   */
  ampleSet(): number {
    const { needs, state } = this;
    this.running = state.locals.length > MASK_BITS ? 1 << MASK_BITS : 0;
    for (let id = 0; id < needs.length; id++) {
      needs[id] = 0;
      if (state.locals[id].signature.kind !== 'stop') this.running |= 1 << id;
    }
    let best = EVERYBODY;
    for (let id = 0; id < needs.length; id++) {
      if ((this.running & (1 << id)) === 0) continue;
      const set = this.closeOver(id);
      if (set === EVERYBODY || state.choices(id).length === 0) continue;
      if (set === 1 << id) return set;
      if (best === EVERYBODY || sizeOf(set) < sizeOf(best)) best = set;
    }
    return best;
  }

  /** One word of the bit set of the cells that somebody may still read. */
  liveCells(word: number): number {
    let live = 0;
    for (const { future } of this.state.locals) if (future) live |= future.reads[word];
    return live;
  }

  private closeOver(first: number): number {
    let set = 1 << first;
    for (let done = 0; done !== set; ) {
      const id = 31 - Math.clz32(set & ~done);
      done |= 1 << id;
      if (this.needs[id] === 0) {
        this.trialMoves = 0;
        this.needs[id] = this.companions(id, 1 << id);
      }
      set |= this.needs[id];
      if (this.isAll(set, first)) return EVERYBODY;
    }
    return set;
  }

  /** A process that runs alone still counts as a reduction, since its states need no storing. */
  private isAll(set: number, id: number): boolean {
    return set === EVERYBODY || (set === this.running && set !== 1 << id);
  }

  /** Adds whoever the next move conflicts with, trying it in every way to the end of its block. */
  private companions(id: number, known: number): number {
    const { state } = this;
    const { length, locals } = state;
    const before = locals[id];
    let set = known | this.conflicts(id);
    if (this.isAll(set, id)) return EVERYBODY;
    const choices = state.choices(id);
    // Crashes are put off until after the moves of the set. One of those may free a blocked process,
    // which would lose the runs in which its helper crashes first and it stays blocked.
    if (choices.length === 0 && state.crashes < state.system.crashes) return EVERYBODY;
    for (let at = 0; at < choices.length && set !== EVERYBODY; at++) {
      if (++this.trialMoves > MOST_TRIAL_MOVES) return EVERYBODY;
      const after = state.successor(id, choices[at]);
      if (this.isVisible(before, after)) return EVERYBODY;
      if (!after.signature.holding) continue;
      state.apply(id, choices[at]);
      set = this.companions(id, set);
      state.rewind(length);
    }
    return set;
  }

  private isVisible(from: LocalState, to: LocalState): boolean {
    const { crashes, system } = this.state;
    // States are numbered as they are found, so each cycle has a move to a number that is no higher.
    if (this.cyclic && to.id <= from.id) return true;
    const [before, after] = [from.signature.observation, to.signature.observation];
    if (before === after) return false;
    return this.observer.needsEveryPoint || !before.participated || crashes < system.crashes;
  }

  private conflicts(id: number): number {
    const { signature, indifferent } = this.state.locals[id];
    const { kind, cell, watched } = signature;
    if (kind === 'stop' || kind === 'choose' || indifferent) return 0;
    if (kind !== 'wait') return this.rivals(cell, kind !== 'read');
    let set = 0;
    for (const guard of watched) {
      for (let at = 0; at < guard.length; at++) set |= this.rivals(guard.cell + at, false);
    }
    return set;
  }

  /** The processes that may still write a cell, or for a writer, touch it at all. */
  private rivals(cell: number, writing: boolean): number {
    const { locals } = this.state;
    const word = cell >> 5;
    let set = 0;
    for (let id = 0; id < locals.length; id++) {
      const { future } = locals[id];
      if (future === undefined) continue;
      const touched = writing ? future.writes[word] | future.reads[word] : future.writes[word];
      if (touched & (1 << cell)) set |= id < MASK_BITS ? 1 << id : EVERYBODY;
    }
    return set;
  }
}

function sizeOf(set: number): number {
  return set === 0 ? 0 : 1 + sizeOf(set & (set - 1));
}
