/** A line of shares, from 0 to 100%, against the sentences checked. */

import { percent, svg } from "../dom.js";

const [WIDTH, HEIGHT] = [1080, 210];
const [LEFT, RIGHT, TOP, BOTTOM] = [48, 20, 10, 42];

/** @param {{checked: number, share: number}[]} points @param {string} label */
export function shareChart(points, label) {
  const last = points[points.length - 1].checked;
  /** @param {number} checked */
  const x = (checked) => LEFT + ((WIDTH - LEFT - RIGHT) * checked) / last;
  /** @param {number} share */
  const y = (share) => TOP + (HEIGHT - TOP - BOTTOM) * (1 - share);
  const grid = [0, 0.25, 0.5, 0.75, 1].flatMap((share) => [
    svg("line", { x1: LEFT, x2: WIDTH - RIGHT, y1: y(share), y2: y(share) }),
    svg("text", { x: LEFT - 8, y: y(share) + 4, "text-anchor": "end" }, percent(share)),
  ]);
  const step = Math.ceil(last / 8);
  const ticks = Array.from({ length: Math.floor(last / step) + 1 }, (_, index) => index * step);
  return svg(
    "svg",
    { class: "chart", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label },
    ...grid,
    ...ticks.map((tick) =>
      svg("text", { x: x(tick), y: y(0) + 18, "text-anchor": "middle" }, String(tick)),
    ),
    svg("text", { x: x(last / 2), y: HEIGHT - 4, "text-anchor": "middle" }, "Sentences checked"),
    svg("polyline", {
      points: points.map(({ checked, share }) => `${x(checked)},${y(share)}`).join(" "),
    }),
    ...points.map(({ checked, share }) =>
      svg("circle", { cx: x(checked), cy: y(share), r: 3.5 }, svg("title", {}, percent(share))),
    ),
  );
}
