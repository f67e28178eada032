// A run, moment by moment: charts, the picture, each variable's rows, and the plan's steps.

import { drawChart, markMoment } from "./charts.js";
import { markSteps } from "./code.js";
import { byId, fill, html } from "./elements.js";
import { chooseView, drawPicture, showValues } from "./picture.js";
import { showTables, tableOf } from "./tables.js";
import { nameOf } from "./values.js";

const slider = byId("moment");
const sum = (items, value) => items.reduce((total, item) => total + value(item), 0);

let run;
let hasPicture = false;
let player;

const currentView = () => run.views[byId("view").selectedIndex];

/** How much each round changed: the amounts of the view, its nodes, or else any rows. */
function changes() {
  const view = currentView();
  const inRounds = (value) =>
    run.moments.map((moment, i) => (moment.isRound ? value(moment, i) : 0));
  const ofView = (field) =>
    inRounds((_, i) => sum(view.steps, (step) => (step.moment === i ? step[field] : 0)));
  if (view?.kind === "quantity")
    return {
      title: "Sum of changes",
      values: ofView("distance"),
      mayFade: true,
    };
  if (hasPicture) return { title: "Nodes that change", values: ofView("nodes") };
  return {
    title: "Rows gained or lost",
    values: inRounds((moment) => sum(moment.tables, (table) => table.gained + table.lost)),
  };
}

function showMoment(index) {
  const moment = run.moments[index];
  slider.value = index;
  slider.setAttribute("aria-valuetext", moment.label);
  byId("moment-label").value = moment.label;
  markMoment(index);
  markSteps(moment.planLines);
  showTables(run.moments, index, currentView()?.variable);
  if (hasPicture) showValues(index);
}

function showView(index) {
  if (hasPicture) chooseView(currentView());
  drawChart("change-chart", changes(), run.moments, showMoment);
  showMoment(index);
}

function pause() {
  player = clearInterval(player);
  byId("play").textContent = "Play";
}

function play() {
  const last = run.moments.length - 1;
  if (slider.valueAsNumber === last) showMoment(0);
  byId("play").textContent = "Pause";
  const advance = () => {
    showMoment(Math.min(last, slider.valueAsNumber + 1));
    if (slider.valueAsNumber === last) pause();
  };
  player = setInterval(advance, Math.max(60, Math.min(700, 10000 / last)));
}

/** Its plan must be on the page. */
export function showRun(given) {
  run = given;
  pause();
  const { moments, failure } = run;
  const rounds = moments.filter((moment) => moment.isRound).length;
  const hasRounds = rounds > 0;
  document.body.classList.add("has-run");
  byId("run").hidden = false;
  byId("failure").hidden = failure === "";
  byId("failure").textContent = `The run failed: ${failure}`;
  byId("rounds").hidden = byId("charts").hidden = !hasRounds;
  byId("plan-remark").textContent = "▸ marks the steps of this round";
  byId("run-remark").textContent = [
    hasRounds
      ? "To be shown here, each variable is computed in each round. A plain run may do less."
      : "",
    run.isCutShort ? `Only the first ${rounds} rounds are shown.` : "",
  ].join(" ");
  byId("answer").hidden = !run.answer;
  fill(byId("answer"), run.answer ? [tableOf(run.answer)] : []);
  fill(byId("tables"), []);
  fill(
    byId("view"),
    run.views.map((view) => html("option", {}, nameOf(view))),
  );
  hasPicture = drawPicture(run.picture);
  if (moments.length === 0) return;

  const rows = moments.map((moment) => sum(moment.tables, (table) => table.total));
  drawChart("rows-chart", { title: "Rows assigned", values: rows }, moments, showMoment);
  drawChart(
    "time-chart",
    { title: "Time in the store, ms", values: moments.map((moment) => moment.ms) },
    moments,
    showMoment,
  );
  slider.max = moments.length - 1;
  showView(hasRounds ? moments.findLastIndex((moment) => moment.isRound) : moments.length - 1);
}

/** When the plan on the page is no longer the one that ran. */
export function hideRun() {
  pause();
  document.body.classList.remove("has-run");
  byId("run").hidden = true;
  byId("plan-remark").textContent = "";
}

slider.addEventListener("input", () => {
  pause();
  showMoment(slider.valueAsNumber);
});
byId("view").addEventListener("change", () =>
  showView(Math.max(slider.valueAsNumber, currentView().steps[0].moment)),
);
byId("play").addEventListener("click", () => (player ? pause() : play()));
byId("enlarge").addEventListener("click", () => {
  byId("enlarge").ariaPressed = byId("run").classList.toggle("is-large");
  showMoment(slider.valueAsNumber);
  byId("run").scrollIntoView();
});
