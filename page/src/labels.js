// Finds room for as many labels as fit. None covers a node.

const HEIGHT = 12;
/** So many may stand further off, at the end of a line. */
const MOST_URGENT = 6;
const GAPS = [0, 14, 30, 50, 75, 105];
const FEW_NODES = 40;
const MOST_IN_A_CROWD = 30;
const DIRECTIONS = [
  [0, -1],
  [1, 0],
  [0, 1],
  [-1, 0],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

const overlap = (a, b) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Each with the point at which it is nearest to the node, and its `side` from -1 to 1. */
function boxesAround({ x, y, radius, width }, gap) {
  return DIRECTIONS.map(([right, down]) => {
    const reach = (radius + 2 + gap) / Math.hypot(right, down);
    const point = [x + right * reach, y + down * reach];
    const [left, top] = [
      point[0] + ((right - 1) * width) / 2,
      point[1] + ((down - 1) * HEIGHT) / 2,
    ];
    return {
      left,
      top,
      right: left + width,
      bottom: top + HEIGHT,
      point,
      side: right,
      isFar: gap > 0,
    };
  });
}

/**
 * Each node has `x`, `y`, a `radius`, and the `width` of its label. The first have the first choice.
 * Gives a box for each, or nothing where no room is left.
 */
export function placeLabels(nodes, width, height) {
  const dotOf = ({ x, y, radius }) => ({
    left: x - radius,
    right: x + radius,
    top: y - radius,
    bottom: y + radius,
  });
  const isInside = (box) =>
    box.left >= 0 && box.top >= 0 && box.right <= width && box.bottom <= height;
  const taken = nodes.map(dotOf).filter(isInside);
  const inView = taken.length;
  return nodes.map((node) => {
    const placed = taken.length - inView;
    if (!isInside(dotOf(node)) || (inView > 5 * FEW_NODES && placed >= MOST_IN_A_CROWD))
      return undefined;
    const gaps = GAPS.slice(0, placed < MOST_URGENT ? undefined : inView <= FEW_NODES ? 3 : 1);
    const box = gaps
      .flatMap((gap) => boxesAround(node, gap))
      .find((each) => isInside(each) && !taken.some((other) => overlap(each, other)));
    if (box) taken.push({ ...box, left: box.left - 4, right: box.right + 4 });
    return box;
  });
}
