// The page of `--emit html` and `--report`, which has its data in it.

import { codeLine, light, linesOf, neighbouringStatement, showPlan, statementAt } from "./code.js";
import { byId, fill } from "./elements.js";
import { showPasses } from "./passes.js";
import { showRun } from "./run.js";

const data = JSON.parse(byId("page-data").textContent);
byId("name").textContent = data.name;
document.title = `${data.name} · sparqal`;

showPlan(data);
fill(
  byId("source"),
  linesOf(data.source).map((text, i) => codeLine(text, statementAt(i + 1), i + 1)),
);
showPasses(data.stages);
if (data.run) showRun(data.run);

byId("source").addEventListener("keydown", (event) => {
  const direction = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  const next = direction && neighbouringStatement(direction);
  if (!next) return;
  event.preventDefault();
  light(next);
});
