/**
 * Makes a test of whether a node of a graph leads to a node that matches, in one step or more. The graph may have
 * cycles. All calls together follow each edge once, so asking about every node of a long chain takes linear time.
 */
export function leadsToMatch<Node>(
  next: (node: Node) => Node[],
  matches: (node: Node) => boolean,
): (node: Node) => boolean {
  const followed = new Set<Node>();
  const leading = new Set<Node>();
  const predecessors = new Map<Node, Node[]>();

  const spreadFrom = (first: Node): void => {
    for (let pending = [first], node; (node = pending.pop()) !== undefined;) {
      if (leading.has(node)) continue;
      leading.add(node);
      for (const predecessor of predecessors.get(node) ?? []) pending.push(predecessor);
    }
  };

  return (start) => {
    for (let pending = [start], node; (node = pending.pop()) !== undefined;) {
      if (followed.has(node)) continue;
      followed.add(node);
      for (const successor of next(node)) {
        const known = predecessors.get(successor);
        if (known) known.push(node);
        else predecessors.set(successor, [node]);
        if (leading.has(successor) || matches(successor)) spreadFrom(node);
        else pending.push(successor);
      }
    }
    return leading.has(start);
  };
}
