// What `--report` adds: charts, and each variable's rows, round by round.

const momentSlider = byId("moment");

/** Draws a bar for each moment, and gives the bars. */
function drawChart(id, values, describe, choose) {
  const [width, height, left, top] = [400, 112, 44, 8];
  const most = Math.max(...values, 1e-9);
  const step = (width - left) / Math.max(values.length, 8);
  const chart = svg("svg", { viewBox: `0 0 ${width} ${height + 4}`, role: "img", "aria-label": values.map(describe).join(", ") },
    svg("line", { class: "axis", x1: left, x2: width, y1: top, y2: top }),
    svg("line", { class: "axis", x1: left, x2: width, y1: height, y2: height }),
    svg("text", { x: left - 6, y: top + 4, "text-anchor": "end" }, Number(most.toFixed(1)).toLocaleString("en")),
    svg("text", { x: left - 6, y: height + 3, "text-anchor": "end" }, "0"));
  const bars = values.map((value, i) => {
    const tall = ((height - top) * value) / most;
    const bar = svg("rect", { class: "bar", x: left + step * (i + 0.1), width: 0.8 * step, y: height - tall, height: tall });
    const title = svg("title", {}, `${data.run.moments[i].label}: ${describe(value)}`);
    const column = svg("rect", { class: "column", x: left + step * i, width: step, y: 0, height }, title);
    column.addEventListener("click", () => choose(i));
    chart.append(bar, column);
    return bar;
  });
  byId(id).append(chart);
  return bars;
}

function tableOf(table, isCurrent) {
  const gained = isCurrent ? table.gained : 0;
  const size = `${table.total} row${table.total === 1 ? "" : "s"}${isCurrent ? `, ${gained} new` : ", as before"}`;
  const rows = table.rows.map((row, i) =>
    html("tr", i < gained ? { class: "gained" } : {}, ...[i < gained ? "+" : "", ...row].map((cell) => html("td", {}, cell))));
  const heads = ["", ...table.columns.map((column) => `?${column}`)].map((name) => html("th", { scope: "col" }, name));
  const hidden = table.total - table.rows.length;
  return html("div", {}, html("h3", {}, `${table.name} `, html("small", {}, size)), html("table", {}, html("tr", {}, ...heads), ...rows),
    hidden > 0 ? html("p", { class: "remark" }, `and ${hidden} more`) : "");
}

/** Each variable as it last stood by that moment, those of that moment first. */
function tablesAt(index) {
  const latest = new Map();
  for (const moment of data.run.moments.slice(0, index + 1).reverse()) {
    for (const table of moment.tables.toReversed()) if (!latest.has(table.name)) latest.set(table.name, table);
  }
  return [...latest.values()];
}

function showRun({ moments, edges, failure, isCutShort }) {
  byId("run").hidden = false;
  byId("failure").hidden = failure === "";
  byId("failure").textContent = `The run failed: ${failure}`;
  if (isCutShort) byId("run-remark").append(` Only the first ${moments.length} rounds are shown.`);
  if (moments.length === 0) return;

  const inLoops = new Set(moments.filter((moment) => moment.isRound).flatMap((moment) => moment.tables.map((table) => table.name)));
  const nodesAt = (index) => new Set(tablesAt(index).filter((table) => inLoops.has(table.name)).flatMap((table) => table.rows.flat()));
  const markNodes = drawPicture(edges);
  const charts = [
    drawChart("rows-chart", moments.map((moment) => moment.rows), (rows) => `${rows} rows`, show),
    drawChart("time-chart", moments.map((moment) => moment.ms), (ms) => `${ms} ms`, show),
  ];
  function show(index) {
    const moment = moments[index];
    momentSlider.value = index;
    momentSlider.setAttribute("aria-valuetext", moment.label);
    byId("moment-label").value = `${moment.label} (${moment.ms} ms)`;
    for (const bars of charts) bars.forEach((bar, i) => bar.classList.toggle("current", i === index));
    fill(byId("tables"), tablesAt(index).map((table) => tableOf(table, moment.tables.includes(table))));
    markNodes(nodesAt(index), nodesAt(index - 1));
  }
  momentSlider.max = moments.length - 1;
  momentSlider.addEventListener("input", () => show(momentSlider.valueAsNumber));
  show(Math.max(0, moments.findIndex((moment) => moment.isRound)));
}

if (data.run) showRun(data.run);
