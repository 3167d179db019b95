import { Environment } from '../../src/compile/Environment.js';
import { inspector } from '../../src/compile/inspector.js';
import { explore as search } from '../../src/runners/exhaustive/explore.js';

const environments = new WeakMap();

/** The search as `check` runs it on a subject that is an object. */
export function explore(system, options = {}) {
  if (!environments.has(system)) environments.set(system, new Environment(system, inspector));
  return search(system, { environment: environments.get(system), ...options });
}
