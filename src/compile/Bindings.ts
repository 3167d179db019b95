/** One variable that instrumented code lets us read. */
export interface Slot {
  readonly name: string;
  /** Whether it can change while a closure holds it, so that it matters who shares it. */
  readonly shared?: boolean;
  /** Whether it is a variable of the module, and so belongs to no process. */
  readonly outside?: boolean;
  /** If it is only ever used as `name.member`: the members. */
  readonly members?: readonly string[];
}

/** The variables of one closure, or of one place at which a generator can be suspended. */
export interface Layout {
  /** The function that it belongs to, for messages. */
  readonly owner: string;
  readonly slots: readonly Slot[];
  /** Set if its code keeps something where no slot shows it. Says what that is. */
  readonly unreadable?: string;
}

/** Reads the variable of a slot, or with `writes` assigns it. It throws before a `let` has run. */
export type Access = (slot: number, writes?: boolean, value?: unknown) => unknown;

/** The variables of a layout in one run of its code. */
export interface Bindings {
  readonly layout: Layout;
  readonly access: Access;
}

export const PLATFORM_STATE = 'state in `globalThis`, `process` or `import.meta`';

/** Stands for the value of a variable whose declaration has not run yet. */
export const UNINITIALISED = Symbol.for('waitfree.uninitialised');

export function valueIn({ access }: Bindings, slot: number): unknown {
  try {
    return access(slot);
  } catch {
    return UNINITIALISED;
  }
}
