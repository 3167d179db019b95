import type { Environment } from '../../../compile/Environment.js';
import { Frame } from '../../../compile/Frame.js';
import { type Obstacle, type Reached, StateReader } from '../../../compile/StateReader.js';
import { StateSet } from '../global/StateSet.js';
import type { Cursor } from './Cursor.js';
import type { Signature, Vocabulary } from './Vocabulary.js';

/** Words that the states along one history may take together, and that one may take in any case. */
const WORDS_A_HISTORY = 4_000_000;
const WORDS_A_STATE = 2048;

/** The move by which a state was reached. It determines the state, whatever that holds. */
export interface Arrival {
  /** The core before it, or −1 at the start. */
  readonly from: number;
  readonly answer: number;
  /** Moves so far. */
  readonly length: number;
}

/**
 * The lower part of a stack, up to `frame`, when something in it cannot be read. It is not running,
 * so until it runs again it is what `arrival` made it, except for what it shares with the frames
 * above it. They can only have reached what they reached then, so all of that stays in the key.
 */
export interface Opaque {
  readonly arrival: Arrival;
  readonly frame: Frame;
  readonly depth: number;
  readonly runs: number;
  readonly shared: Reached;
}

const [READ, PARTLY_READ, UNREAD, STOPPED, WAIT] = [0, 1, 2, 3, 4];

/**
 * Numbers the cores of one process. A core is a local state without its counts of steps: where
 * each frame is suspended, its live variables, and all that they reach. Equal cores have equal
 * futures, so merging them assumes nothing. What cannot be read is known by its history instead.
 */
export class Cores {
  /** What kept the last core from being read in full, if that made it a new one. */
  obstacle: Obstacle | undefined;
  private readonly known = new StateSet('exact');
  private readonly reader: StateReader | undefined;

  constructor(vocabulary: Vocabulary, environment: Environment | undefined) {
    const { values } = vocabulary;
    this.reader = environment && new StateReader(environment, (value) => values.numberOf(value));
  }

  of(cursor: Cursor, signature: Signature, arrival: Arrival): number {
    const { reader } = this;
    this.obstacle = undefined;
    if (signature.kind === 'stop' || signature.kind === 'fail')
      return this.numberOf([STOPPED, signature.id]);
    // No code has run since the state before, so there is nothing new to read.
    if (cursor.isCollecting) return this.numberOf([UNREAD, arrival.from, arrival.answer]);
    const room = roomAt(arrival);
    const stillOpaque =
      cursor.opaque?.frame.runs === cursor.opaque?.runs ? cursor.opaque : undefined;
    if (reader && !stillOpaque) {
      cursor.opaque = undefined;
      this.obstacle = reader.read([cursor.root, ...cursor.pending()], room);
      if (!this.obstacle) return this.numberOf([READ, signature.id], reader.words);
    }
    const readAbove = ({ frame, shared }: Opaque) =>
      reader?.read([frame.delegate, ...cursor.pending()], room, shared);
    if (stillOpaque) this.obstacle = readAbove(stillOpaque);
    if (this.obstacle) this.findOpaque(cursor, arrival);
    const { opaque } = cursor;
    if (!reader || !opaque || (this.obstacle && readAbove(opaque))) {
      cursor.opaque = undefined;
      return this.numberOf([UNREAD, arrival.from, arrival.answer]);
    }
    const { from, answer } = opaque.arrival;
    return this.numberOf([PARTLY_READ, signature.id, from, answer, opaque.depth], reader.words);
  }

  /** A number that two waits share only if their tests are the same; nothing if those cannot be read. */
  ofWait({ guards }: Cursor): number | undefined {
    const { reader } = this;
    if (!reader || reader.read([guards], WORDS_A_STATE)) return undefined;
    return this.numberOf([WAIT], reader.words);
  }

  /** Marks the least of the stack as opaque that leaves the rest readable. A replay does it again. */
  findOpaque(cursor: Cursor, arrival: Arrival): void {
    const reader = this.reader as StateReader;
    cursor.opaque = undefined;
    for (
      let frame = cursor.root, depth = 0;
      frame instanceof Frame;
      frame = frame.delegate, depth++
    ) {
      // Above the last frame there is only a step, and the frame runs again after it.
      if (!(frame.delegate instanceof Frame)) return;
      if (reader.read([frame.delegate, ...cursor.pending()], roomAt(arrival))) continue;
      cursor.opaque = { arrival, frame, depth, runs: frame.runs, shared: reader.reached };
      return;
    }
  }

  private numberOf(head: readonly number[], words: readonly number[] = []): number {
    const vector = new Int32Array(head.length + words.length);
    vector.set(head);
    vector.set(words, head.length);
    this.known.add(vector, vector.length);
    return this.known.last;
  }
}

/** A process that keeps adding to its variables would otherwise take quadratic time and memory. */
function roomAt({ length }: Arrival): number {
  return Math.max(WORDS_A_STATE, WORDS_A_HISTORY / (length + 16));
}
