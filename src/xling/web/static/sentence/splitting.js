/** Splitting and joining words, multiword tokens and sentences. */

import { html, vernacular } from "../dom.js";
import { selectField, showForm, textField, tickField } from "../widgets/dialogs.js";
import { changeSentence, selectedWord, state } from "./state.js";

const LONGEST_TOKEN = 8;

/** The letters of a form, with a button in each gap that cuts there. @param {string} form @param {HTMLInputElement} input */
function cutter(form, input) {
  const letters = Array.from(new Intl.Segmenter().segment(form), ({ segment }) => segment);
  /** @type {Set<number>} */
  const cuts = new Set();

  /** @param {number} index */
  function gap(index) {
    const label = `Cut after ${letters.slice(0, index).join("")}`;
    const button = html("button", { type: "button", "aria-label": label, "aria-pressed": "false" });
    button.addEventListener("click", () => {
      if (!cuts.delete(index)) cuts.add(index);
      button.ariaPressed = String(cuts.has(index));
      input.value = letters.map((letter, i) => (cuts.has(i) ? ` ${letter}` : letter)).join("");
    });
    return button;
  }

  const parts = letters.flatMap((letter, index) => [index > 0 && gap(index), vernacular(letter)]);
  return html("div", { class: "cutter", dir: state.sentence.direction }, ...parts);
}

export function splitWord() {
  const { id, form } = selectedWord();
  const field = textField("Parts, with spaces between them", "forms", {
    value: form,
    required: true,
  });
  const fields = [
    field,
    cutter(form, /** @type {HTMLInputElement} */ (field.control)),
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
  const fields = [
    selectField(
      "Last word",
      "last",
      following.map(({ id, form }) => [String(id), `${id} ${form}`]),
    ),
    textField("Written as", "form", { placeholder: "The words with no space, if left empty" }),
  ];
  showForm(`Multiword token from word ${first}`, "Make token", fields, ({ last, form }) =>
    changeSentence("make_token", { first, last: Number(last), form: form || null }),
  );
}
