/** All the words in a few lines, for a sentence that is wider than the screen. */

import { html, vernacular } from "../dom.js";
import { enqueue } from "../tasks.js";
import { clickWord } from "./corrections.js";
import { state } from "./state.js";

/** A click here does as in the tree, so a far head needs no scrolling. @param {number} id */
async function click(id) {
  await clickWord(id);
  document.querySelector(".word.selected")?.scrollIntoView({ block: "nearest", inline: "center" });
}

export function drawOverview() {
  const words = state.sentence.words.map(({ id, form }) => {
    const onclick = () => enqueue(() => click(id));
    return html("span", { "data-word": id, title: `Word ${id}`, onclick }, vernacular(form));
  });
  const attributes = { role: "group", "aria-label": "Whole sentence", tabindex: 0 };
  return html("div", { class: "overview", dir: state.sentence.direction, ...attributes }, ...words);
}
