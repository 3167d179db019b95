import { leaves } from './operands.js';
import type { Rewriter } from './Rewriter.js';
import { encloses, type Node, type NodeOf } from './Source.js';

/** Keeps, for a `finally` that yields, what will happen after it. */
export function rewriteTry(rewriter: Rewriter, node: NodeOf<'TryStatement'>): string {
  const { $ } = rewriter;
  const completion = rewriter.sites.operands.get(node);
  if (!completion) return rewriter.parts(node);
  const { block, handler, finalizer } = node;
  const guarded = handler
    ? `try ${rewriter.emit(block)} ${rewriter.emit(handler)}`
    : rewriter.emit(block);
  return (
    `try { ${completion} = ${$}.unknown; ${guarded} ${completion} = 'ends'; } ` +
    `catch (${$}error) { ${completion} = ['throws', ${$}error]; throw ${$}error; } ` +
    `finally ${rewriter.emit(finalizer as Node)}`
  );
}

/** Notes a jump in each `try` whose `finally` it will wait for. */
export function rewriteJump(
  rewriter: Rewriter,
  node: NodeOf<'ReturnStatement' | 'BreakStatement' | 'ContinueStatement'>,
): string {
  const { $, source, sites } = rewriter;
  let [completions, certain] = ['', true];
  for (const statement of source.ancestorsOf(node)) {
    if (statement.type !== 'TryStatement' || !leaves(source, node, statement)) continue;
    const completion = sites.operands.get(statement);
    // A jump out of a `finally` may be cancelled, and bring back the one that it replaced.
    if (statement.finalizer && encloses(statement.finalizer, node)) certain = false;
    else if (completion)
      completions += `${completion} = ${certain ? `${$}jump` : `${$}.unknown`}; `;
  }
  if (completions === '') return rewriter.parts(node);
  const value = node.type === 'ReturnStatement' && node.argument;
  const jump = `const ${$}jump = [${node.start}${value ? `, (${rewriter.emit(value)})` : ''}];`;
  const last = value ? `return ${$}jump[1];` : source.textOf(node);
  // It ends in a semicolon, like the statement that it stands for.
  return `if (true) { ${jump} ${completions}${last} } else;`;
}
