// The graph of a run, with each node's value at one moment. Zooming makes room for more labels.

import { select } from "d3-selection";
import { zoom, zoomIdentity, zoomTransform } from "d3-zoom";
import { byId, counted, fill, svg } from "./elements.js";
import { placeLabels } from "./labels.js";
import { layOut } from "./layout.js";
import { localName, looksOf, nameOf, shortened, valuesAt } from "./values.js";

const graph = byId("graph");
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = "600 11px system-ui, sans-serif";

let nodes = [];
let edges = [];
let about = "";
let view;
let looks;

const radiusFor = (text) => {
  const unit = Math.max(
    2.6,
    Math.min(7, Math.sqrt((graph.clientWidth * graph.clientHeight) / nodes.length) / 8),
  );
  return looks.weight && text !== undefined ? unit * (0.8 + 1.7 * looks.weight(text)) : unit;
};

function arrange() {
  if (!view || graph.clientWidth === 0) return;
  const [width, height] = [graph.clientWidth, graph.clientHeight];
  const margin = nodes.length > 30 ? [16, 16] : [50, 32];
  const transform = zoomTransform(graph);
  for (const node of nodes) {
    const spread = (size, axis) => margin[axis] + node.point[axis] * (size - 2 * margin[axis]);
    [node.x, node.y] = transform.apply([width, height].map(spread));
    node.radius = radiusFor(node.lastValue);
    node.dot.setAttribute("transform", `translate(${node.x} ${node.y})`);
  }
  for (const { from, to, line } of edges) {
    line.setAttribute(
      "d",
      `M${from.x} ${from.y}L${(from.x + to.x) / 2} ${(from.y + to.y) / 2}L${to.x} ${to.y}`,
    );
  }
  const urgent = nodes.toSorted((a, b) => b.radius - a.radius || b.degree - a.degree);
  placeLabels(urgent, width, height).forEach((box, i) => {
    const { label, leader, x, y } = urgent[i];
    label.style.display = box ? "" : "none";
    leader.setAttribute("d", box?.isFar ? `M${x} ${y}L${box.point}` : "");
    if (!box) return;
    label.setAttribute("text-anchor", ["end", "middle", "start"][box.side + 1]);
    label.setAttribute("transform", `translate(${box.point[0]} ${box.bottom - 2})`);
  });
}

function aboutOf({ nodes, allNodes, variable, predicates, lacksEdges }) {
  const origin = variable
    ? `the rows of ${shortened(variable, 24)}`
    : shortened(predicates.join(", "), 60);
  const part = `Of ${counted(allNodes, "node")}, ${nodes.length} are drawn: where the rounds change most.`;
  return `Edges: ${lacksEdges ? "some of " : ""}${origin}. ${allNodes > 0 ? part : ""}`;
}

/** Gives whether there is anything to draw. */
export function drawPicture(picture) {
  view = undefined;
  about = aboutOf(picture);
  byId("picture").hidden = picture.nodes.length === 0;
  if (picture.nodes.length === 0) return false;
  const points = layOut(
    picture.nodes.length,
    picture.edges,
    graph.clientWidth / graph.clientHeight || 1,
  );
  nodes = picture.nodes.map(({ name, label }, i) => {
    const [title, circle, value] = [
      svg("title", {}),
      svg("circle", {}),
      svg("tspan", { class: "value" }),
    ];
    const caption = shortened(label ?? localName(name), 20);
    return {
      name: label ? `${label} (${name})` : name,
      caption,
      point: points[i],
      degree: 0,
      title,
      circle,
      value,
      dot: svg("g", { class: "node" }, title, circle),
      leader: svg("path", { class: "leader" }),
      label: svg("text", { class: "label" }, caption, value),
    };
  });
  const all = new Set(picture.edges.map(String));
  edges = picture.edges.flatMap(([a, b]) => {
    const isMutual = all.has(String([b, a]));
    if (isMutual && a > b) return [];
    for (const end of [a, b]) nodes[end].degree++;
    const arrow = isMutual || nodes.length > 60 ? {} : { "marker-mid": "url(#arrow)" };
    return [{ from: nodes[a], to: nodes[b], line: svg("path", { class: "edge", ...arrow }) }];
  });
  graph.style.setProperty("--edge", Math.min(0.45, 8 / Math.sqrt(edges.length)));
  const head = { id: "arrow", markerWidth: 9, markerHeight: 8, refX: 4, refY: 4, orient: "auto" };
  fill(graph, [
    svg("marker", head, svg("path", { d: "M0 0L9 4L0 8z" })),
    ...edges.map((edge) => edge.line),
    svg("g", { id: "dots" }),
    ...nodes.flatMap((node) => [node.leader, node.label]),
  ]);
  select(graph).call(zooming.transform, zoomIdentity);
  return true;
}

export function chooseView(chosen) {
  view = chosen;
  looks = looksOf(view);
  const last = valuesAt(view, Infinity);
  const longest = nodes.map(() => "");
  for (const [node, value] of view.steps.flatMap((step) => step.changes)) {
    const text = value === null ? "" : looks.text(value);
    if (text.length > longest[node].length) longest[node] = text;
  }
  nodes.forEach((node, i) => {
    node.lastValue = last.get(i);
    node.width = ruler.measureText(`${node.caption} ${longest[i]}`).width;
  });
  const largestLast = nodes.toSorted((a, b) => radiusFor(a.lastValue) - radiusFor(b.lastValue));
  fill(
    byId("dots"),
    largestLast.map((node) => node.dot),
  );
  byId("legend").textContent = `${looks.legend} ${about}`;
  arrange();
}

export function showValues(moment) {
  const [values, before] = [valuesAt(view, moment), valuesAt(view, moment - 1)];
  nodes.forEach((node, i) => {
    const text = values.get(i);
    const hasValue = text !== undefined;
    node.dot.classList.toggle("reached", hasValue);
    node.dot.classList.toggle("fresh", hasValue && !looks.weight && text !== before.get(i));
    node.dot.style.setProperty("--colour", hasValue ? looks.colour(text) : "");
    node.circle.setAttribute("r", radiusFor(text));
    node.title.textContent = text ? `${node.name} = ${text}` : node.name;
    node.value.textContent = text ? ` ${looks.text(text)}` : "";
  });
  graph.setAttribute(
    "aria-label",
    `${nameOf(view)}, for ${values.size} of ${counted(nodes.length, "node")}. Plus and minus zoom, and the arrows move.`,
  );
}

// The wheel and one finger scroll the page, unless they are clearly meant for the picture.
const zooming = zoom()
  .scaleExtent([1, 40])
  .filter((event) => {
    if (event.type === "wheel") return event.ctrlKey;
    return event.touches?.length > 1 || (!event.button && zoomTransform(graph).k > 1);
  })
  .on("zoom", arrange);
select(graph).call(zooming);

const zoomBy = (factor) => select(graph).call(zooming.scaleBy, factor);
const moveBy = (x, y) =>
  select(graph).call(zooming.translateBy, x / zoomTransform(graph).k, y / zoomTransform(graph).k);
const KEYS = {
  "+": () => zoomBy(1.6),
  "=": () => zoomBy(1.6),
  "-": () => zoomBy(1 / 1.6),
  ArrowLeft: () => moveBy(60, 0),
  ArrowRight: () => moveBy(-60, 0),
  ArrowUp: () => moveBy(0, 60),
  ArrowDown: () => moveBy(0, -60),
};
byId("zoom-in").addEventListener("click", KEYS["+"]);
byId("zoom-out").addEventListener("click", KEYS["-"]);
graph.addEventListener("keydown", (event) => {
  if (!KEYS[event.key] || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  KEYS[event.key]();
});
new ResizeObserver(() => {
  zooming.translateExtent([
    [0, 0],
    [graph.clientWidth, graph.clientHeight],
  ]);
  arrange();
}).observe(graph);
