// A bar for each moment of a run.

import { byId, fill, html, svg } from "./elements.js";
import { rounded } from "./values.js";

const [WIDTH, HEIGHT, LEFT, TOP] = [280, 88, 52, 8];

/** `choose` gets the moment that is clicked. A chart that `mayFade` is logarithmic if it does. */
export function drawChart(id, { title, values, mayFade = false }, moments, choose) {
  const most = Math.max(...values, 0) || 1;
  const least = Math.min(...values.filter((value) => value > 0), most);
  const floor = mayFade && most > 100 * least ? 10 ** (Math.ceil(Math.log10(least)) - 1) : 0;
  const share = (value) =>
    floor > 0 && value > 0 ? Math.log(value / floor) / Math.log(most / floor) : value / most;
  const step = (WIDTH - LEFT) / Math.max(values.length, 8);
  const chart = svg("svg", {
    viewBox: `0 0 ${WIDTH} ${HEIGHT + 5}`,
    role: "img",
    "aria-label": values.map(rounded).join(", "),
  });
  for (const [y, value] of [
    [TOP, most],
    [HEIGHT, floor],
  ]) {
    chart.append(
      svg("line", { class: "axis", x1: LEFT, x2: WIDTH, y1: y, y2: y }),
      svg("text", { x: LEFT - 6, y: y + 4, "text-anchor": "end" }, rounded(value)),
    );
  }
  values.forEach((value, i) => {
    const height = Math.max(value > 0 ? 1 : 0, (HEIGHT - TOP) * share(value));
    const tip = svg("title", {}, `${moments[i].label}: ${rounded(value)}`);
    const column = svg(
      "rect",
      { class: "column", x: LEFT + step * i, width: step, y: 0, height: HEIGHT },
      tip,
    );
    column.addEventListener("click", () => choose(i));
    const bar = {
      class: "bar",
      "data-value": value,
      x: LEFT + step * (i + 0.1),
      width: 0.8 * step,
      y: HEIGHT - height,
      height,
    };
    chart.append(svg("rect", bar), column);
  });
  fill(byId(id), [
    html("figcaption", {}, title, floor > 0 ? " (log)" : "", ": ", html("b", {})),
    chart,
  ]);
}

export function markMoment(index) {
  for (const chart of byId("charts").children) {
    chart.querySelectorAll(".bar").forEach((bar, i) => {
      bar.classList.toggle("current", i === index);
      if (i === index) chart.querySelector("b").textContent = rounded(Number(bar.dataset.value));
    });
  }
}
