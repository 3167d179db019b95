/** What JavaScript hides and Node can show. The inspector is used in this process, and opens no port. */

import assert from 'node:assert';
import console from 'node:console';
import fs from 'node:fs';
import type { Session } from 'node:inspector';
import { createRequire } from 'node:module';
import path from 'node:path';
import process from 'node:process';
import util from 'node:util';

export interface Insides {
  /** Tells the files that functions come from apart. */
  readonly script?: string;
  /** Copies of the variables around a function, innermost first, without the global ones. */
  readonly scopes: readonly Readonly<Record<string, unknown>>[];
  /** For the result of `bind`. */
  readonly bound?: readonly [target: unknown, receiver: unknown, first: unknown[]];
}

export interface Inspector {
  insidesOf(callable: object): Insides;
  /** Reads a private field or method, such as `#count`. Throws if the object has none. */
  getPrivate(object: object, name: string): unknown;
  setPrivate(object: object, name: string, value: unknown): void;
  isProxy(object: object): boolean;
  /** Modules of the platform. What they remember does not steer a process. */
  readonly libraries: readonly object[];
}

interface Remote {
  readonly objectId?: string;
  readonly value?: { readonly scriptId?: string };
}

interface Reply {
  readonly result: Remote & { name: string; value: Remote }[];
  readonly internalProperties?: { name: string; value: Remote }[];
  readonly exceptionDetails?: unknown;
}

/** Values pass through a field of `process`, which test runners share between their contexts. */
const MAILBOX = Symbol.for('waitfree.inspected');
const REMOTE_MAILBOX = `process[Symbol.for('waitfree.inspected')]`;
const objectGroup = 'waitfree';

let session: Session | undefined;

/** On its own thread the inspector does its work at once, and for most methods replies at once too. */
function send(method: string, params: object): Reply | undefined {
  if (session === undefined) {
    // Loaded late, because a build of Node without the inspector throws here.
    session = new (createRequire(import.meta.url)('node:inspector').Session)() as Session;
    session.connect();
  }
  let reply: Reply | undefined;
  session.post(`Runtime.${method}`, params, (_, answer) => {
    reply = answer as Reply | undefined;
  });
  return reply;
}

function post(method: string, params: object): Reply {
  const reply = send(method, params);
  if (reply && !reply.exceptionDetails) return reply;
  throw new Error(`the inspector refused ${method}`);
}

/** Runs `body` with these values in the mailbox, and gives what is in it afterwards. */
function exchange(values: unknown[], body: () => void): unknown[] {
  Object.defineProperty(process, MAILBOX, { value: values, configurable: true });
  try {
    body();
    return values;
  } finally {
    Reflect.deleteProperty(process, MAILBOX);
  }
}

function insidesOf(callable: object): Insides {
  let script: string | undefined;
  let isBound = false;
  const found = exchange([callable], () => {
    const partsOf = ({ objectId }: Remote) =>
      post('getProperties', { objectId, ownProperties: true });
    const remote = post('evaluate', { expression: `${REMOTE_MAILBOX}.pop()`, objectGroup }).result;
    const hidden = new Map(
      partsOf(remote).internalProperties?.map((each) => [each.name, each.value]),
    );
    script = hidden.get('[[FunctionLocation]]')?.value?.scriptId;
    isBound = hidden.has('[[TargetFunction]]');
    const scopes = hidden.get('[[Scopes]]');
    const wanted = isBound
      ? ['[[TargetFunction]]', '[[BoundThis]]', '[[BoundArgs]]'].map((name) => hidden.get(name))
      : scopes && partsOf(scopes).result.flatMap(({ value }) => (value.objectId ? value : []));
    post('callFunctionOn', {
      objectId: remote.objectId,
      functionDeclaration: `function (...found) { ${REMOTE_MAILBOX}.push(...found); }`,
      arguments: wanted ?? [],
    });
    post('releaseObjectGroup', { objectGroup });
  });
  if (isBound) return { scopes: [], bound: found as never };
  const scopes = found as { description: string; object: Record<string, unknown> }[];
  return {
    script,
    scopes: scopes
      .filter(({ description }) => description !== 'Global')
      .map(({ object }) => object),
  };
}

/** Like a console, the inspector may name a private member outside its class. */
function evaluate(values: unknown[], operation: string): unknown {
  // It does so only outside any block, and then replies late. An error shows as a missing result.
  const expression = `void ${REMOTE_MAILBOX}.push(${operation})`;
  const { length } = values;
  exchange(values, () => send('evaluate', { expression, replMode: true }));
  if (values.length > length) return values[length];
  throw new TypeError('the inspector could not reach a private member');
}

export const inspector: Inspector = {
  insidesOf,
  getPrivate: (object, name) => evaluate([object], `${REMOTE_MAILBOX}[0].${name}`),
  setPrivate: (object, name, value) =>
    void evaluate([object, value], `${REMOTE_MAILBOX}[0].${name} = ${REMOTE_MAILBOX}[1]`),
  isProxy: util.types.isProxy,
  libraries: [assert, assert.strict, console, fs, path, process, util],
};
