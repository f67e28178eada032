// The page of `sparqal --serve`. The server compiles the source at each pause, and runs it on request.

import { light, showPlan } from "./code.js";
import { Editor } from "./editor.js";
import { byId, counted, html } from "./elements.js";
import { showPasses } from "./passes.js";
import { hideRun, showRun } from "./run.js";

const PAUSE_MS = 250;
const CHOICES = ["data", "target", "level"];
const FIRST_SOURCE = `# What is in the data? Ctrl+Enter runs this, and the examples have loops.
SELECT ?predicate (COUNT(*) AS ?triples)
WHERE { ?s ?predicate ?o }
GROUP BY ?predicate
ORDER BY DESC(?triples)
`;

const editor = new Editor(compileSoon, () => send("run"));
let request;
let timer;

const say = (text) => {
  byId("status").textContent = text;
};

const draft = () => ({
  source: editor.text,
  ...Object.fromEntries(CHOICES.map((id) => [id, byId(id).value])),
});

/** A log-in in the page's own URL would be refused in that of a request. */
function urlOf(path) {
  return new URL(`playground/${path}`, location.origin + location.pathname);
}

/** The server takes the end of a request as the order to stop its work. */
function stop() {
  clearTimeout(timer);
  request?.abort();
  byId("go").textContent = "Run";
}

function compileSoon() {
  stop();
  say("");
  sessionStorage.setItem("draft", JSON.stringify(draft()));
  timer = setTimeout(() => send("compile"), PAUSE_MS);
}

async function replyTo(action, signal) {
  try {
    const response = await fetch(urlOf(action), {
      method: "POST",
      body: new URLSearchParams(draft()),
      signal,
    });
    if (response.ok) return await response.json();
    return {
      messages: [
        { severity: "error", text: (await response.text()).replace(/^.*?error: /, "").trim() },
      ],
    };
  } catch {
    return {
      messages: [
        {
          severity: "error",
          text: "the server does not answer; is `sparqal --serve` still running?",
        },
      ],
    };
  }
}

async function send(action, status = "") {
  stop();
  if (action === "run") {
    // A store runs only the plan that is made for it.
    byId("target").value = "";
    byId("go").textContent = "Stop";
    byId("run").classList.add("is-stale");
    say("Running…");
  }
  request = new AbortController();
  const { signal } = request;
  const reply = await replyTo(action, signal);
  if (signal.aborted) return;
  byId("go").textContent = "Run";
  show(reply, status);
}

function show({ messages, page }, status) {
  editor.showMessages(messages);
  byId("code").classList.toggle("is-stale", !page);
  byId("run").classList.toggle("is-stale", !page);
  say(messages.some((message) => message.severity === "error") ? "There is an error." : status);
  if (!page) return;
  light(0);
  showPlan(page);
  showPasses(page.stages);
  editor.lightCursor();
  if (!page.run) return hideRun();
  showRun(page.run);
  const { answer } = page.run;
  if (!answer) return;
  const rounds = page.run.moments.filter((moment) => moment.isRound).length;
  say(
    counted(answer.total, "row") +
      (rounds > 0 && !page.run.isCutShort ? ` after ${counted(rounds, "round")}` : ""),
  );
  if (byId("run").getBoundingClientRect().top > innerHeight - 100) byId("run").scrollIntoView();
}

function offer(id, options) {
  byId(id).append(...options.map(([value, text]) => html("option", { value }, text ?? value)));
}

async function start() {
  const { store, targets, examples } = await (await fetch(urlOf("setup"))).json();
  const files = new Set(examples.map((example) => example.data).filter(Boolean));
  offer(
    "example",
    examples.map((example) => [example.name]),
  );
  offer("data", [["", store || "none"], ...[...files].map((file) => [file, file])]);
  offer(
    "target",
    targets.map((target) => [target]),
  );

  const open = ({ source, ...choices }) => {
    for (const id of CHOICES) if (id in choices) byId(id).value = choices[id];
    editor.text = source;
  };
  const openExample = (name) => {
    byId("example").value = name;
    const example = examples.find((each) => each.name === name);
    if (example) open(example);
  };
  byId("example").addEventListener("change", () => openExample(byId("example").value));
  for (const id of CHOICES) byId(id).addEventListener("change", compileSoon);
  byId("go").addEventListener("click", () => {
    if (byId("go").textContent === "Run") return send("run");
    // The answer and the plan on the page may be those of an earlier source.
    hideRun();
    send("compile", "Stopped.");
    say("Stopped.");
  });

  const saved = JSON.parse(sessionStorage.getItem("draft"));
  if (saved) open(saved);
  else if (store) open({ source: FIRST_SOURCE });
  else openExample("metro");
}

byId("code").after(byId("run"));
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey) && !event.defaultPrevented)
    send("run");
});
start();
