/** What the views other than the sentence have in common. */

import { byId, html, setChildren } from "../dom.js";

/** @import {Child} from "../dom.js" */

/** @param {string} title @param {Child} introduction @param {Child[]} children */
export function showFrame(title, introduction, ...children) {
  const heading = html("h2", { tabindex: -1 }, title);
  const frame = html(
    "div",
    { class: "frame" },
    heading,
    html("p", { class: "faint" }, introduction),
    ...children,
  );
  setChildren(byId("view"), frame);
  heading.focus({ preventScroll: true });
  return frame;
}
