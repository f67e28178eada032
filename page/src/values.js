// A view of a run: one value for each node and moment, and how it looks.

/** "rank: ?value" */
export function nameOf(view) {
  if (view.kind === "set") return view.variable;
  if (view.kind === "count") return `${view.variable}: rows by ?${view.key}`;
  return `${view.variable}: ?${view.column}`;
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

function scaleOf(texts) {
  const numbers = texts.map(Number).filter(Number.isFinite);
  const low = numbers.reduce((a, b) => Math.min(a, b), Infinity);
  const high = numbers.reduce((a, b) => Math.max(a, b), -Infinity);
  const weight = (text) => Math.sqrt((Number(text) - low) / (high - low)) || 0;
  return {
    weight,
    colour: (text) =>
      `color-mix(in oklab, var(--high) ${Math.min(100, 100 * weight(text))}%, var(--low))`,
    text: (text) => (Number.isFinite(Number(text)) ? rounded(Number(text)) : shortened(text, 12)),
    legend:
      numbers.length === 0 ? "" : `Size and shade run from ${rounded(low)} to ${rounded(high)}.`,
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
  return view.kind === "label" ? huesOf(texts, valuesAt(view, Infinity)) : scaleOf(texts);
}
