// A view of a run: one value for each node and moment, and how it looks.

/** "rank: ?value". The name of a procedure's variable starts with those of all its callers. */
export function nameOf({ variable, kind, key, column }) {
  const name =
    variable.length > 24 ? `…${variable.slice(-20).replace(/^[^_]*(?=_)/, "")}` : variable;
  if (kind === "set") return name;
  return kind === "count" ? `${name}: rows by ?${key}` : `${name}: ?${column}`;
}

/** The text of each node's value by that moment. A node that has none is not in the map. */
export function valuesAt(view, moment) {
  const values = new Map();
  for (const step of view.steps.filter((each) => each.moment <= moment)) {
    for (const [node, value] of step.changes) {
      if (value === null) values.delete(node);
      else values.set(node, value);
    }
  }
  return values;
}

/** With three digits, or all before the point. */
export function rounded(number) {
  const size = Math.abs(number);
  if (size !== 0 && (size < 1e-4 || size >= 1e9)) return number.toExponential(1);
  return size >= 100
    ? Math.round(number).toLocaleString("en")
    : String(Number(number.toPrecision(3)));
}

export const shortened = (text, most) =>
  [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;

/** `<http://example.org/stops/Zoo>` to `Zoo`. */
export const localName = (term) => term.replace(/^<.*[/#](.+)>$/, "$1");

/** From 0 to 1: half by its size, and half by its rank among the last values, which may be skewed. */
function scaleOf(texts, last) {
  const numbersIn = (all) =>
    [...new Set(all)]
      .map(Number)
      .filter(Number.isFinite)
      .sort((a, b) => a - b);
  const [all, ranked] = [numbersIn(texts), numbersIn(last.values())];
  const [low, high] = [all[0], all.at(-1)];
  const share = (text) => (Number(text) - low) / (high - low) || 0;
  const rank = (text) => ranked.findLastIndex((number) => number < Number(text)) + 1;
  const shade = (text) => (share(text) + Math.min(1, rank(text) / (ranked.length - 1) || 0)) / 2;
  return {
    weight: (text) => share(text) ** 0.7,
    colour: (text) => `color-mix(in oklab, var(--high) ${100 * shade(text)}%, var(--low))`,
    text: (text) => (Number.isFinite(Number(text)) ? rounded(Number(text)) : shortened(text, 12)),
    range: all.length === 0 ? "" : `from ${rounded(low)} to ${rounded(high)}`,
  };
}

/** The values that last get the first hues, which lie furthest apart. */
function huesOf(texts, last) {
  const counts = new Map(texts.map((text) => [text, 0]));
  for (const text of last.values()) counts.set(text, counts.get(text) + 1);
  const order = new Map([...counts].sort((a, b) => b[1] - a[1]).map(([text], i) => [text, i]));
  return {
    colour: (text) =>
      `hsl(${215 + 137.5 * order.get(text)} 70% ${[55, 68, 42][order.get(text) % 3]}%)`,
    text: (text) => shortened(localName(text), 12),
    legend: "Equal values have one colour, and a ring marks a change.",
  };
}

/** For a value: its `colour`, its short `text` and, if it is an amount, a `weight` from 0 to 1. */
export function looksOf(view) {
  if (view.kind === "set") {
    return {
      colour: () => "",
      text: () => "",
      legend: "Filled nodes are in it, and a ring marks the new ones.",
    };
  }
  const texts = view.steps
    .flatMap((step) => step.changes.map(([, text]) => text))
    .filter((text) => text !== null);
  const last = valuesAt(view, Infinity);
  const scale = scaleOf(texts, last);
  if (view.kind !== "label") return { ...scale, legend: `Size and shade run ${scale.range}.` };
  // Where the nodes start apart, and only take each other's integers, those are names.
  const first = new Set(valuesAt(view, view.steps[0].moment).values());
  const areNames = first.size > last.size / 2 && texts.every((text) => first.has(text));
  if (areNames || !texts.every((text) => /^-?\d+$/.test(text))) return huesOf(texts, last);
  return {
    colour: scale.colour,
    text: String,
    legend: `The shade runs ${scale.range}, and a ring marks a change.`,
  };
}
