/** Splitting and joining words, multiword tokens and sentences. */

import { html, vernacular } from "../dom.js";
import { showForm, textField, tickField } from "../widgets/dialogs.js";
import { changeSentence, selectedWord, state } from "./state.js";

/** @import {Word} from "../types.js" */

const LONGEST_TOKEN = 8;

/** @param {string} text */
function lettersOf(text) {
  return Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment);
}

/** After how many letters each morph but the last ends, if the morphs spell the form. @param {Word} word */
function morphBreaks({ form, morphs }) {
  const parts = morphs.split(/[-=]+/).filter(Boolean);
  if (parts.join("").toLowerCase() !== form.toLowerCase()) return [];
  return parts.slice(1).map((_, index) => lettersOf(parts.slice(0, index + 1).join("")).length);
}

/** The letters, with a button in each gap that cuts there. @param {Word} word @param {HTMLInputElement} input */
function cutter(word, input) {
  const letters = lettersOf(word.form);
  const cuts = new Set(morphBreaks(word));

  function showCuts() {
    input.value = letters.map((letter, i) => (cuts.has(i) ? ` ${letter}` : letter)).join("");
  }

  /** @param {number} index */
  function gap(index) {
    const label = `Cut after ${letters.slice(0, index).join("")}`;
    const button = html("button", {
      type: "button",
      "aria-label": label,
      "aria-pressed": String(cuts.has(index)),
    });
    button.addEventListener("click", () => {
      if (!cuts.delete(index)) cuts.add(index);
      button.ariaPressed = String(cuts.has(index));
      showCuts();
    });
    return button;
  }

  showCuts();
  const parts = letters.flatMap((letter, index) => [index > 0 && gap(index), vernacular(letter)]);
  return html("div", { class: "cutter", dir: state.sentence.direction }, ...parts);
}

export function splitWord() {
  const { id } = selectedWord();
  const field = textField("Parts, with spaces between them", "forms", {
    required: true,
  });
  const fields = [
    field,
    cutter(selectedWord(), /** @type {HTMLInputElement} */ (field.control)),
    tickField(
      { type: "checkbox", name: "multiword" },
      "They are written as one (a multiword token)",
    ),
  ];
  showForm(`Split word ${id}`, "Split", fields, ({ forms, multiword }) =>
    changeSentence("split_word", {
      word: id,
      forms: forms.trim().split(/\s+/),
      multiword: Boolean(multiword),
    }),
  );
}

/** The multiword token that the selected word is part of. */
export function selectedToken() {
  return state.sentence.tokens.find(
    ({ first, last }) => first <= state.selected && state.selected <= last,
  );
}

export async function toggleToken() {
  const first = state.selected;
  if (selectedToken()) return changeSentence("remove_token", { word: first });
  const following = state.sentence.words.slice(first, first + LONGEST_TOKEN);
  const lastWords = following.map(({ id, form }) =>
    tickField(
      { type: "radio", name: "last", value: id, checked: id === first + 1 },
      `${id} `,
      vernacular(form),
    ),
  );
  const fields = [
    html("fieldset", {}, html("legend", { class: "faint" }, "Last word"), ...lastWords),
    textField("Written as", "form", { placeholder: "The words with no space, if left empty" }),
  ];
  showForm(`Multiword token from word ${first}`, "Make token", fields, ({ last, form }) =>
    changeSentence("make_token", { first, last: Number(last), form: form || null }),
  );
}
