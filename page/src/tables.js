// The rows of variables, and of an answer.

import { byId, counted, fill, html } from "./elements.js";

/** The first `gained` rows are marked. */
export function tableOf({ name, columns, rows, total }, remark = "", gained = 0) {
  const cell = (tag, text) => {
    const short = text.replace(/^<[^<>]{12,}([/#][^/#]+>)$/, "<…$1");
    return html(tag, short === text ? {} : { title: text }, short);
  };
  const cells = (tag, texts) => texts.map((text) => cell(tag, text));
  const lines = rows.map((row, i) =>
    html(
      "tr",
      i < gained ? { class: "gained" } : {},
      ...cells("td", [i < gained ? "+" : "", ...row]),
    ),
  );
  const heads = cells("th", ["", ...columns.map((column) => `?${column}`)]);
  return html(
    "div",
    {},
    html("h3", {}, `${name} `, html("small", {}, counted(total, "row") + remark)),
    html("table", {}, html("tr", {}, ...heads), ...lines),
    total > rows.length
      ? html("p", { class: "remark" }, `and ${(total - rows.length).toLocaleString("en")} more`)
      : "",
  );
}

const inOrder = new Intl.Collator("en", { numeric: true }).compare;
const byCells = (a, b) =>
  a.map((cell, i) => Number(cell) - Number(b[i]) || inOrder(cell, b[i])).find(Boolean) ?? 0;

/** The first `gained` rows stay first. */
function sorted(table, gained) {
  const parts = [table.rows.slice(0, gained), table.rows.slice(gained)];
  return { ...table, rows: parts.flatMap((rows) => rows.sort(byCells)) };
}

/** Each variable as it last stood by that moment: `first`, and then those of that moment. */
export function showTables(moments, index, first) {
  const latest = new Map();
  for (const moment of moments.slice(0, index + 1).reverse()) {
    for (const table of moment.tables.toReversed())
      if (!latest.has(table.name)) latest.set(table.name, table);
  }
  const tables = [...latest.values()].sort((a, b) => (b.name === first) - (a.name === first));
  const isCurrent = (table) => moments[index].tables.includes(table);
  fill(
    byId("tables"),
    tables.map((table) =>
      isCurrent(table)
        ? tableOf(sorted(table, table.gained), `, ${table.gained} new`, table.gained)
        : tableOf(sorted(table, 0), ", as before"),
    ),
  );
}
