/** A word in its sentence, as a way into that sentence. */

import { html, vernacular } from "../dom.js";
import { goTo } from "../sentence/state.js";
import { taskButton } from "../widgets/buttons.js";

/** @import {Hit} from "../types.js" */

/** @param {Hit} hit @param {number} reach How many words are shown on each side. */
export function inContext({ index, word, forms }, reach = 6) {
  const start = Math.max(0, word - 1 - reach);
  const before = [start > 0 ? "…" : "", ...forms.slice(start, word - 1), ""].join(" ");
  const after = [
    "",
    ...forms.slice(word, word + reach),
    word + reach < forms.length ? "…" : "",
  ].join(" ");
  return taskButton(
    () => goTo(index, word),
    { class: "hit", title: `Open sentence ${index + 1}` },
    html("small", {}, `${index + 1} `),
    vernacular(before, html("mark", {}, forms[word - 1]), after),
  );
}
