// The three panes of code. Each line knows the source line that its statement starts on.

const TOKEN = new RegExp(
  [
    /(?<directive>^#@(?: \|| \S+))/,
    /(?<comment>#.*)/,
    /(?<literal>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\b\d[\d.]*(?:e[+-]?\d+)?)/,
    /(?<name><[^<>\s]*>|[\w.-]*:[\w.-]*)/,
    /(?<variable>[?$][\p{L}\w]+)/,
    /(?<keyword>\b[A-Z][A-Z_\d]+\b|←|[+-]=)/,
  ].map((part) => part.source).join("|"),
  "gu",
);

const linesOf = (text) => text.replace(/\n$/, "").split("\n");

function codeLine(text, origin, mark = "", kind = "") {
  const line = html("span", { class: `code-line ${kind}`, "data-origin": origin, "data-mark": mark });
  line.style.setProperty("--indent", `${text.search(/\S|$/)}ch`);
  let done = 0;
  for (const token of text.matchAll(TOKEN)) {
    const name = Object.keys(token.groups).find((group) => token.groups[group] !== undefined);
    line.append(text.slice(done, token.index), html("span", { class: name }, token[0]));
    done = token.index + token[0].length;
  }
  line.append(text.slice(done));
  return line;
}

/** The first line of the innermost statement that has this line of the source, or 0. */
function statementAt(number) {
  const around = data.statements.filter(([first, last]) => first <= number && number <= last);
  return Math.max(0, ...around.map(([first]) => first));
}

/** Compiled text names its source in comments, `# 7: ...`, and in directives, `#@ loop 7:1`. */
function withOrigins(text) {
  let origin = 0;
  return linesOf(text).map((line) => {
    const named = line.match(/^\s*# (\d+): |^#@ \S+ (\d+):\d/);
    if (named) origin = statementAt(Number(named[1] ?? named[2]));
    if (/^#@ (cleanup|else|end)|^\s*\) UNTIL/.test(line)) origin = 0;
    return { text: line, origin: line === "" ? 0 : origin };
  });
}

const panes = ["source", "algebra", "plan"].map(byId);
let litOrigin = 0;

/** Lights a statement up everywhere, and scrolls to it in all panes but `pointedAt`. */
function light(origin, pointedAt) {
  litOrigin = origin;
  for (const pane of panes) {
    for (const line of pane.querySelectorAll(".lit")) line.classList.remove("lit");
    const lines = origin === 0 ? [] : pane.querySelectorAll(`[data-origin="${origin}"]`);
    for (const line of lines) line.classList.add("lit");
    if (pane !== pointedAt && lines.length > 0) pane.scrollTop = lines[0].offsetTop - 40;
  }
}

for (const pane of panes) {
  const follow = (event) => {
    const origin = Number(event.target.closest(".code-line")?.dataset.origin ?? 0);
    if (origin !== 0 && origin !== litOrigin) light(origin, pane);
  };
  pane.addEventListener("pointermove", follow);
  pane.addEventListener("click", follow);
}

byId("source").addEventListener("keydown", (event) => {
  const starts = [...new Set(data.statements.map(([first]) => first))].sort((a, b) => a - b);
  const next = {
    ArrowDown: starts.find((start) => start > litOrigin),
    ArrowUp: starts.findLast((start) => start < litOrigin),
  }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  light(next);
});

fill(byId("source"), linesOf(data.source).map((text, i) => codeLine(text, statementAt(i + 1), i + 1)));
fill(byId("plan"), withOrigins(data.plan).map((line) => codeLine(line.text, line.origin)));
