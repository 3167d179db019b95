/** What we know of the objects that JavaScript and our runtime provide. */
import { Frame } from './Frame.js';
import { BuiltInIterator, CollectionIterator, KeyIterator } from './iterators.js';
import type { Callable } from './runtime.js';

/** State that we cannot read for certain. `what` says what it is, such as `a Promise`. */
export class Unreadable {
  /** `lasting` says that code cannot change it, or see it change. */
  constructor(
    readonly what: string,
    readonly lasting = false,
  ) {}
}

export type HiddenState = (object: object) => unknown[];

const bytes = (it: ArrayBuffer) => Array.from(new Uint8Array(it));
const view = (it: ArrayBufferView) => [it.buffer, it.byteOffset, it.byteLength];
export const nothing: HiddenState = () => [];

/** By prototype, what the kinds of object that we can read keep beside their properties. */
const internals = new Map<object, (it: never) => unknown[]>([
  [Object.prototype, nothing],
  [Array.prototype, nothing],
  [Function.prototype, nothing],
  [Error.prototype, nothing],
  // Their entries are found from their keys.
  [WeakMap.prototype, nothing],
  [WeakSet.prototype, nothing],
  [Map.prototype, (it) => [...Map.prototype.entries.call(it)].flat()],
  [Set.prototype, (it) => [...Set.prototype.values.call(it)]],
  [Date.prototype, (it) => [Date.prototype.getTime.call(it)]],
  [RegExp.prototype, (it: RegExp) => [it.source, it.flags]],
]);

/** These go by the name of their class, because a test runner may hand out those of another realm. */
const binaryInternals: Record<string, ((it: never) => unknown[]) | undefined> = {
  ArrayBuffer: bytes,
  SharedArrayBuffer: bytes,
  DataView: view,
  TypedArray: view,
  Object: nothing,
};

/** The class that a prototype names as its own, found without running a getter. */
export function constructorOf(prototype: object): Callable | undefined {
  const owner = Object.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof owner === 'function' ? owner : undefined;
}

/** The name of the built-in class whose prototype this is, if it is one. */
export function builtInClassOf(prototype: object): string | undefined {
  const owner = constructorOf(prototype);
  return owner?.prototype === prototype && isBuiltIn(owner) ? owner.name : undefined;
}

export function isBuiltIn(callable: object): boolean {
  return Function.prototype.toString.call(callable).endsWith('{ [native code] }');
}

/** A built-in function remembers nothing, unless `bind` or a promise made it. Those have no name in their text. */
export function isStateless(callable: object): boolean {
  return (
    isBuiltIn(callable) && !Function.prototype.toString.call(callable).startsWith('function (')
  );
}

/** What objects of this prototype keep inside, if it is one of JavaScript's own. */
export function internalsOf(prototype: object): HiddenState | undefined {
  const known = internals.get(prototype) ?? binaryInternals[builtInClassOf(prototype) ?? ''];
  if (known) return known as HiddenState;
  // Node's Buffer adds only methods to Uint8Array.
  if (Object.hasOwn(prototype, 'readUInt8')) return nothing;
  const hasNativeMethod = Reflect.ownKeys(prototype).some((key) => {
    const { value, get } = Object.getOwnPropertyDescriptor(prototype, key) as PropertyDescriptor;
    const method = get ?? value;
    return key !== 'constructor' && typeof method === 'function' && isBuiltIn(method);
  });
  if (!hasNativeMethod) return undefined;
  const kind = Reflect.get(prototype, Symbol.toStringTag) ?? prototype.constructor.name;
  const what =
    kind === 'Generator'
      ? 'a generator whose code could not be instrumented'
      : `a built-in ${kind}`;
  return () => {
    throw new Unreadable(what, /^(Promise|Intl\.\w+|Boolean|Number|String)$/.test(kind));
  };
}

/** The objects, functions and symbols that are the same for all code. */
export function* standardObjects(): Generator<unknown> {
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    const { value, enumerable } = Object.getOwnPropertyDescriptor(globalThis, name) ?? {};
    if (enumerable || Object(value) !== value) continue;
    yield value;
    // A class that Node wrote in JavaScript may hide state, so its instances stay unreadable.
    if (typeof value === 'function' && isBuiltIn(value)) yield value.prototype;
  }
  yield* Object.getOwnPropertyNames(Symbol).map((name) => Reflect.get(Symbol, name));
  for (const { prototype } of [BuiltInIterator, CollectionIterator, KeyIterator, Frame]) {
    yield* Reflect.ownKeys(prototype).map((key) => Reflect.get(prototype, key));
  }
  // The accessor that every `arguments` object has for `callee`.
  yield Object.getOwnPropertyDescriptor(Function.prototype, 'caller')?.get;
}
