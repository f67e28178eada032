// What gets a colour in a line of code.

const TOKEN = new RegExp(
  [
    /(?<directive>^#@(?: \|| \S+))/,
    /(?<comment>#.*)/,
    /(?<literal>"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\b\d[\d.]*(?:e[+-]?\d+)?)/,
    /(?<name><[^<>\s]*>|[\w.-]*:[\w.-]*)/,
    /(?<variable>[?$][p{L}\w]+)/,
    /(?<keyword>\b[A-Z][A-Z_\d]+\b|←|[+-]=)/,
  ]
    .map((part) => part.source)
    .join("|"),
  "gu",
);

/** Each with its `start`, its `text`, and its `kind`, which is a class of the style sheet. */
export function tokensOf(line) {
  return [...line.matchAll(TOKEN)].map(({ 0: text, index, groups }) => ({
    start: index,
    text,
    kind: Object.keys(groups).find((kind) => groups[kind] !== undefined),
  }));
}
