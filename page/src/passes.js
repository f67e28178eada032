// Stepping through the passes. The last step shows the algebra with nothing marked.

import { codeLine, relight, withOrigins } from "./code.js";
import { byId, fill, html } from "./elements.js";

/** The lines of both texts in order, each marked "+", "−" or "", by a longest common subsequence. */
function differences(before, after) {
  if (before.length * after.length > 4e6) return after.map((line) => ({ ...line, mark: "" }));
  const common = Array.from({ length: before.length + 1 }, () => new Uint16Array(after.length + 1));
  const same = (i, j) => before[i].text.trim() === after[j].text.trim();
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--) {
      common[i][j] = same(i, j)
        ? common[i + 1][j + 1] + 1
        : Math.max(common[i + 1][j], common[i][j + 1]);
    }
  }
  const lines = [];
  for (let i = 0, j = 0; i < before.length || j < after.length; ) {
    if (i < before.length && j < after.length && same(i, j)) {
      lines.push({ ...after[j++], mark: "" });
      i++;
    } else if (j === after.length || (i < before.length && common[i + 1][j] >= common[i][j + 1])) {
      lines.push({ ...before[i++], mark: "−" });
    } else {
      lines.push({ ...after[j++], mark: "+" });
    }
  }
  return lines.filter((line) => line.mark !== "−" || line.text !== "");
}

const stageSlider = byId("stage");
let stages = [];

function showStage() {
  if (stages.length === 0) return;
  const step = stageSlider.valueAsNumber;
  const last = stages.length - 1;
  const stage = stages[Math.min(step, last)];
  const isChange = step > 0 && step <= last;
  const earlier = isChange ? stages[step - 1] : stage;
  const lines = differences(withOrigins(earlier.text), withOrigins(stage.text));
  const kinds = { "+": "added", "−": "removed", "": "" };
  fill(
    byId("algebra"),
    lines.map((line) => codeLine(line.text, line.origin, line.mark, kinds[line.mark])),
  );

  const label = isChange
    ? `${step} of ${last}: ${stage.pass}`
    : step === 0
      ? "the direct translation"
      : "after all passes";
  byId("stage-label").value = label;
  stageSlider.setAttribute("aria-valuetext", label);
  const explanations = {
    simplify: ["nesting that a query does not need is removed"],
    finish: ["the store's work-arounds, and the tests that the plan makes before it starts"],
  };
  const notes = isChange
    ? (explanations[stage.pass] ?? stage.notes)
    : ["step through the passes to see what each one changed"];
  fill(
    byId("notes"),
    notes.map((note) => html("li", {}, note)),
  );
  relight();
  const change = byId("algebra").querySelector(".added, .removed");
  if (change) byId("algebra").scrollTop = change.offsetTop - 60;
}

export function showPasses(given) {
  stages = given;
  stageSlider.max = stages.length > 1 ? stages.length : 0;
  stageSlider.value = stageSlider.max;
  showStage();
}

stageSlider.addEventListener("input", showStage);
for (const [id, step] of [
  ["earlier", -1],
  ["later", 1],
]) {
  byId(id).addEventListener("click", () => {
    stageSlider.valueAsNumber += step;
    showStage();
  });
}
