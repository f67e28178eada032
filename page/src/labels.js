// Finds room for as many labels as fit.

const HEIGHT = 12;
/** So many get a place even if that is on top of other nodes. */
const MOST_URGENT = 6;

const overlap = (a, b) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

function boxesBeside({ x, y, radius, width }) {
  const corners = [
    [x - width / 2, y - radius - HEIGHT - 2],
    [x + radius + 3, y - HEIGHT / 2],
    [x - width / 2, y + radius + 2],
    [x - radius - width - 3, y - HEIGHT / 2],
  ];
  return corners.map(([left, top]) => ({ left, top, right: left + width, bottom: top + HEIGHT }));
}

/**
 * Each node has `x`, `y`, a `radius`, and the `width` of its label. The first have the first choice.
 * Gives a box for each, or nothing where no room is left.
 */
export function placeLabels(nodes, width, height) {
  const dots = nodes.map(({ x, y, radius }) => ({
    left: x - radius,
    right: x + radius,
    top: y - radius,
    bottom: y + radius,
  }));
  const isInside = (box) =>
    box.left >= 0 && box.top >= 0 && box.right <= width && box.bottom <= height;
  const taken = [];
  return nodes.map((node) => {
    const free = boxesBeside(node).filter(
      (box) => isInside(box) && !taken.some((other) => overlap(box, other)),
    );
    const clear = free.find((box) => !dots.some((dot) => overlap(box, dot)));
    const box = clear ?? (taken.length < MOST_URGENT || nodes.length <= 30 ? free[0] : undefined);
    if (box) taken.push({ ...box, left: box.left - 4, right: box.right + 4 });
    return box;
  });
}
