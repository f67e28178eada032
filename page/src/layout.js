// Places the nodes of a graph so that distances on the page are like distances in it.

/** The same numbers each time, so that a graph always gets the same picture. */
function seededRandom() {
  let state = 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** The hops to each node that can be reached. */
function hopsFrom(start, neighbours) {
  const hops = new Map([[start, 0]]);
  for (const [node, count] of hops) {
    for (const next of neighbours[node]) if (!hops.has(next)) hops.set(next, count + 1);
  }
  return hops;
}

/** Moves pairs towards their distance, by ever smaller steps (Zheng, Pawar and Goodman, 2019). */
function settle(nodes, neighbours, points, random) {
  const pairs = [];
  let longest = 1;
  for (const a of nodes) {
    for (const [b, hops] of hopsFrom(a, neighbours)) {
      if (a < b) pairs.push([points[a], points[b], hops]);
      longest = Math.max(longest, hops);
    }
  }
  for (let i = pairs.length - 1; i > 0; i--) {
    const j = Math.floor(random() * (i + 1));
    [pairs[i], pairs[j]] = [pairs[j], pairs[i]];
  }
  const rounds = nodes.length > 100 ? 24 : 100;
  for (let round = 0; round < rounds; round++) {
    const rate = longest ** 2 * (0.02 / longest ** 2) ** (round / (rounds - 1));
    for (const [a, b, hops] of pairs) {
      const x = a[0] - b[0];
      const y = a[1] - b[1];
      const distance = Math.sqrt(x * x + y * y) || 1;
      const step = (Math.min(rate / (hops * hops), 1) * (distance - hops)) / (2 * distance);
      a[0] -= step * x;
      a[1] -= step * y;
      b[0] += step * x;
      b[1] += step * y;
    }
  }
}

/** Turns the points so that they are widest from left to right, and moves them to the origin. */
function straighten(points, isUpright) {
  const mean = (value) => points.reduce((sum, point) => sum + value(point), 0) / points.length;
  const [mx, my] = [mean(([x]) => x), mean(([, y]) => y)];
  const spread = mean(([x, y]) => (x - mx) ** 2 - (y - my) ** 2);
  const angle = Math.atan2(2 * mean(([x, y]) => (x - mx) * (y - my)), spread) / 2;
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f(angle + (isUpright ? Math.PI / 2 : 0)));
  for (const point of points) {
    [point[0], point[1]] = [point[0] * cos + point[1] * sin, point[1] * cos - point[0] * sin];
  }
  return [0, 1].map((axis) => {
    const low = Math.min(...points.map((point) => point[axis]));
    for (const point of points) point[axis] -= low;
    return Math.max(...points.map((point) => point[axis]));
  });
}

/** Puts the parts, the largest first, in columns. Gives each one's corner, and the size of all. */
function stack(parts, height, gap) {
  let [left, top, right, bottom] = [0, 0, 0, 0];
  const corners = parts.map(({ size }) => {
    if (top > 0 && top + size[1] > height) [left, top] = [right + gap, 0];
    const corner = [left, top];
    [right, bottom] = [Math.max(right, left + size[0]), Math.max(bottom, top + size[1])];
    top += size[1] + gap;
    return corner;
  });
  return { corners, size: [right, bottom] };
}

/** A point for each node, with both coordinates from 0 to 1. `aspect` is width by height. */
export function layOut(count, edges, aspect) {
  const random = seededRandom();
  const points = Array.from({ length: count }, () => [random(), random()]);
  const neighbours = points.map(() => []);
  for (const [a, b] of edges) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const parts = [];
  const unplaced = new Set(points.keys());
  for (const start of unplaced) {
    const nodes = [...hopsFrom(start, neighbours).keys()];
    for (const node of nodes) unplaced.delete(node);
    settle(nodes, neighbours, points, random);
    const own = nodes.map((node) => points[node]);
    parts.push({ points: own, size: straighten(own, aspect < 1) });
  }
  parts.sort((a, b) => b.points.length - a.points.length);

  const extent = ({ size }) => Math.max(size[0] / aspect, size[1]);
  const heights = Array.from({ length: 20 }, (_, i) => Math.max(1, parts[0].size[1]) * 1.2 ** i);
  const stacks = heights.map((height) => stack(parts, height, count > 60 ? 0.6 : 1));
  const { corners, size } = stacks.reduce((best, next) =>
    extent(next) < extent(best) ? next : best,
  );
  parts.forEach((part, i) => {
    for (const point of part.points) {
      for (const axis of [0, 1]) {
        point[axis] = size[axis] < 0.2 ? 0.5 : (point[axis] + corners[i][axis]) / size[axis];
      }
    }
  });
  return points;
}
