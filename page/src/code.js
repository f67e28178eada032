// The panes of code. Each line knows the source line that its statement starts on.

import { byId, fill, html } from "./elements.js";
import { tokensOf } from "./tokens.js";

export const linesOf = (text) => text.replace(/\n$/, "").split("\n");

const panes = ["source", "algebra", "plan"].map(byId).filter(Boolean);
let statements = [];
let planLines = [];
let litOrigin = 0;

export function codeLine(text, origin, mark = "", kind = "") {
  const line = html("span", {
    class: `code-line ${kind}`,
    "data-origin": origin,
    "data-mark": mark,
  });
  line.style.setProperty("--indent", `${text.search(/\S|$/)}ch`);
  let done = 0;
  for (const token of tokensOf(text)) {
    line.append(text.slice(done, token.start), html("span", { class: token.kind }, token.text));
    done = token.start + token.text.length;
  }
  line.append(text.slice(done));
  return line;
}

/** The first line of the innermost statement that has this line of the source, or 0. */
export function statementAt(number) {
  const around = statements.filter(([first, last]) => first <= number && number <= last);
  return Math.max(0, ...around.map(([first]) => first));
}

/** The statement before or after the one that is lit, if there is one. */
export function neighbouringStatement(direction) {
  const starts = statements.map(([first]) => first).sort((a, b) => direction * (a - b));
  return starts.find((start) => direction * (start - litOrigin) > 0);
}

/** Compiled text names its source in comments, `# 7: ...`, and in directives, `#@ loop 7:1`. */
export function withOrigins(text) {
  let origin = 0;
  return linesOf(text).map((line) => {
    const named = line.match(/^\s*# (\d+): |^#@ \S+ (\d+):\d/);
    if (named) origin = statementAt(Number(named[1] ?? named[2]));
    if (/^#@ (cleanup|else|end)|^\s*\) UNTIL/.test(line)) origin = 0;
    return { text: line, origin: line === "" ? 0 : origin };
  });
}

function mark(pane, kind, lines, scrolls) {
  for (const line of pane.querySelectorAll(`.${kind}`)) line.classList.remove(kind);
  for (const line of lines) line.classList.add(kind);
  if (scrolls && lines.length > 0) pane.scrollTop = lines[0].offsetTop - 40;
}

const linesFrom = (pane, origin) =>
  origin === 0 ? [] : pane.querySelectorAll(`[data-origin="${origin}"]`);

/** Lights a statement up everywhere, and scrolls to it in all panes but `pointedAt`. */
export function light(origin, pointedAt) {
  if (origin === litOrigin) return;
  litOrigin = origin;
  for (const pane of panes) mark(pane, "lit", linesFrom(pane, origin), pane !== pointedAt);
  document.dispatchEvent(new CustomEvent("lit", { detail: origin }));
}

/** After a pane has been filled anew. */
export function relight() {
  for (const pane of panes) mark(pane, "lit", linesFrom(pane, litOrigin), false);
}

/** Marks the steps of the plan whose directives are on these lines. A step ends at the next one. */
export function markSteps(numbers) {
  const lines = [];
  for (const number of numbers) {
    let at = number - 1;
    do {
      if (/^(?!# )./.test(planLines[at])) lines.push(byId("plan").children[at]);
    } while (++at < planLines.length && !/^#@ (?!\||in-parts)/.test(planLines[at]));
  }
  mark(byId("plan"), "ran", lines, true);
}

export function showPlan(data) {
  statements = data.statements;
  planLines = linesOf(data.plan);
  fill(
    byId("plan"),
    withOrigins(data.plan).map((line) => codeLine(line.text, line.origin)),
  );
}

for (const pane of panes) {
  const follow = (event) => {
    const origin = Number(event.target.closest(".code-line")?.dataset.origin ?? 0);
    if (origin !== 0) light(origin, pane);
  };
  pane.addEventListener("pointermove", follow);
  pane.addEventListener("click", follow);
}
