// A small graph, laid out so that distances on the page are like distances in it.

const PICTURE = { width: 400, height: 250, margin: 32 };

function hopsBetween(count, links) {
  const hops = Array.from({ length: count }, (_, i) => Array.from({ length: count }, (_, j) => (i === j ? 0 : Infinity)));
  for (const [a, b] of links) if (a !== b) hops[a][b] = hops[b][a] = 1;
  for (let via = 0; via < count; via++) {
    for (const row of hops) row.forEach((known, j) => (row[j] = Math.min(known, row[via] + hops[via][j])));
  }
  const longest = Math.max(...hops.flat().filter(Number.isFinite));
  return hops.map((row) => row.map((known) => Math.min(known, longest + 1)));
}

/** Stress majorisation from a circle, so the same graph always gets the same picture. */
function layOut(count, links) {
  const hops = hopsBetween(count, links);
  const points = hops.map((_, i) => [3 * Math.cos((6.28 * i) / count), Math.sin((6.28 * i) / count)]);
  for (let round = 0; round < 200 && count > 1; round++) {
    points.forEach((point, i) => {
      const sum = [0, 0];
      let weights = 0;
      points.forEach((other, j) => {
        if (i === j) return;
        const stretch = hops[i][j] / (Math.hypot(point[0] - other[0], point[1] - other[1]) || 1);
        weights += hops[i][j] ** -2;
        for (const axis of [0, 1]) sum[axis] += (other[axis] + (point[axis] - other[axis]) * stretch) * hops[i][j] ** -2;
      });
      points[i] = sum.map((total) => total / weights);
    });
  }
  const fit = (axis, size) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return values.map((value) => PICTURE.margin + (size - 2 * PICTURE.margin) * (high - low < 0.1 ? 0.5 : (value - low) / (high - low)));
  };
  const ys = fit(1, PICTURE.height);
  return fit(0, PICTURE.width).map((x, i) => [x, ys[i]]);
}

/** Draws the edges, and gives a function that marks the nodes that are reached and new. */
function drawPicture(edges) {
  const names = [...new Set(edges.flat())];
  if (names.length === 0 || names.length > 80) return () => {};
  const links = edges.map((edge) => edge.map((name) => names.indexOf(name)));
  const points = layOut(names.length, links);
  const lines = links.map(([a, b]) => svg("line", { class: "edge", x1: points[a][0], y1: points[a][1], x2: points[b][0], y2: points[b][1] }));
  const nodes = names.map((name, i) => {
    const label = names.length > 30 ? "" : name.replace(/^<.*[/#](.+)>$/, "$1").slice(0, 16);
    return svg("g", { class: "node", transform: `translate(${points[i]})` },
      svg("title", {}, name), svg("circle", { r: 6 }), svg("text", { y: -11, "text-anchor": "middle" }, label));
  });
  const picture = svg("svg", { viewBox: `0 0 ${PICTURE.width} ${PICTURE.height}`, role: "img" }, ...lines, ...nodes);
  byId("picture").append(picture);
  byId("picture").hidden = false;
  return (reached, before) => {
    picture.setAttribute("aria-label", `${names.filter((name) => reached.has(name)).length} of ${names.length} nodes are reached`);
    nodes.forEach((node, i) => {
      node.classList.toggle("reached", reached.has(names[i]));
      node.classList.toggle("fresh", reached.has(names[i]) && !before.has(names[i]));
    });
  };
}
