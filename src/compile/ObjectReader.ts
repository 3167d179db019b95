import { constructorOf, type HiddenState, internalsOf, nothing, Unreadable } from './builtIns.js';
import type { ForeignCode } from './ForeignCode.js';
import { FunctionText } from './FunctionText.js';
import type { Inspector } from './inspector.js';
import { borrowers, privateFields } from './runtime.js';

/** Lists all that code can observe of one object, without running any code of its own. */
export class ObjectReader {
  private readonly inherited = new WeakMap<object, HiddenState>();

  constructor(
    private readonly inspector: Inspector,
    private readonly foreign: ForeignCode,
  ) {}

  /** Its prototype, and its own properties in their order and with their attributes. */
  visibleIn(object: object): unknown[] {
    if (this.inspector.isProxy(object)) throw new Unreadable('a Proxy');
    const found: unknown[] = [Object.getPrototypeOf(object), Object.isExtensible(object)];
    const keys = Reflect.ownKeys(object);
    // The items of a typed array are read from its buffer.
    const first = (ArrayBuffer.isView(object) && (object as Uint8Array).length) || 0;
    for (let at = first; at < keys.length; at++) {
      const property = Object.getOwnPropertyDescriptor(object, keys[at]) as PropertyDescriptor;
      const { enumerable, configurable, writable, value, get, set } = property;
      const attributes = (enumerable ? 1 : 0) + (configurable ? 2 : 0) + (writable ? 4 : 0);
      if (writable === undefined) found.push(keys[at], attributes + 8, get, set);
      else found.push(keys[at], attributes, value);
    }
    return found;
  }

  /** Its private fields, and what a built-in kind keeps inside. Throws `Unreadable` if we cannot tell. */
  hiddenIn(object: object): unknown[] {
    if (borrowers.has(object))
      throw new Unreadable('an object with the private fields of another class');
    try {
      // Private static fields belong to the class itself.
      if (typeof object === 'function')
        return isClass(object) ? this.declaredBy(object)(object) : [];
      return this.inheritedFrom(Object.getPrototypeOf(object))(object);
    } catch (error) {
      throw error instanceof TypeError ? new Unreadable('an object with hidden fields') : error;
    }
  }

  private inheritedFrom(prototype: object | null): HiddenState {
    if (prototype === null || prototype === Object.prototype || prototype === Array.prototype)
      return nothing;
    let state = this.inherited.get(prototype);
    if (state === undefined) {
      const [own, rest] = [
        this.declaredBy(prototype),
        this.inheritedFrom(Object.getPrototypeOf(prototype)),
      ];
      if (this.foreign.prototypes.has(prototype)) state = own;
      else state = own === nothing ? rest : (object) => [...own(object), ...rest(object)];
      this.inherited.set(prototype, state);
    }
    return state;
  }

  /** `holder` is a prototype, or a class for its static fields. */
  private declaredBy(holder: object): HiddenState {
    const known = privateFields.get(holder);
    if (known) return known;
    if (this.inspector.isProxy(holder)) throw new Unreadable('a Proxy');
    const isStatic = typeof holder === 'function';
    const owner = isStatic ? holder : constructorOf(holder);
    const text = owner && isClass(owner) ? FunctionText.of(owner) : undefined;
    if (text?.hasPrivateMembers) {
      return (object) =>
        this.foreign.privateMembersOf(object).flatMap(({ name, value }) => [name, value]);
    }
    return (isStatic ? undefined : internalsOf(holder)) ?? nothing;
  }
}

function isClass(callable: object): boolean {
  return Object.getOwnPropertyDescriptor(callable, 'prototype')?.writable === false;
}
