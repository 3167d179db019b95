import type { Block, Guard } from './step.js';

interface At {
  readonly process: number;
  /** The index in the schedule of the move that it belongs to; −1 before the first. */
  readonly move: number;
}

interface OnCell extends At {
  readonly block: Block;
  readonly index: number;
  readonly value: unknown;
}

/** One thing that happened in a run, with its values: what reports and the viewer draw. */
export type RunEvent =
  | (OnCell & { readonly kind: 'read'; readonly collecting: boolean })
  | (OnCell & { readonly kind: 'write' })
  | (OnCell & {
      readonly kind: 'compare-and-swap';
      readonly expected: unknown;
      readonly swapped: boolean;
    })
  | (At & { readonly kind: 'wait'; readonly guard: Guard; readonly value: unknown })
  // `value` is the option chosen, the array of arguments, the result, or the fact noted.
  | (At & {
      readonly kind: 'choose' | 'begin' | 'end' | 'note';
      readonly label: string;
      readonly value: unknown;
    })
  // `value` is the output, or the message of the budget or the assertion.
  | (At & { readonly kind: 'return' | 'crash' | 'exhausted' | 'failed'; readonly value: unknown });
