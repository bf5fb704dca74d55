/** Correcting the selected word, and the translation. */

import { isolated } from "../dom.js";
import { peek } from "../server.js";
import { notify } from "../status.js";
import { headOptions, newSubtype, relationOptions, tagOptions } from "../widgets/choices.js";
import { showForm, textField } from "../widgets/dialogs.js";
import { pick } from "../widgets/picker.js";
import { changeSentence, readUpTo, selectedWord, setSelection, state } from "./state.js";

/** @import {Choices} from "../types.js" */
/** @import {Picker} from "../widgets/picker.js" */

/** @param {Record<string, string | number>} cells */
export function correct(cells) {
  const passed = Array.from({ length: state.passed }, (_, index) => index + 1);
  return changeSentence("correct", { word: state.selected, passed, ...cells });
}

/** A first click selects a word, and a second one names its head. @param {number} id */
export async function clickWord(id) {
  if (!state.awaitsHead) readUpTo(id, true);
  else if (id === state.selected) setSelection({});
  else await correct({ head: id });
}

/** The head is set as soon as no further digit could follow. @param {string} digit */
export async function typeDigit(digit) {
  const digits = state.digits + digit;
  setSelection({ digits });
  if (digits === "0" || 10 * Number(digits) > state.sentence.words.length) await finishDigits();
}

export async function finishDigits() {
  const head = Number(state.digits);
  setSelection({});
  if (head > state.sentence.words.length) notify(`This sentence has no word ${head}.`, true);
  else await correct({ head });
}

/** @param {string} what @param {(choices: Choices) => Omit<Picker, "title" | "anchor">} picker */
async function pickForWord(what, picker) {
  setSelection({});
  const choices = await peek(`sentences/${state.sentence.index}/words/${state.selected}/choices`);
  const anchor = document.querySelector(".word.selected");
  const spare = document.querySelector("p.translation");
  pick({ title: `${what} of ${isolated(selectedWord().form)}`, anchor, spare, ...picker(choices) });
}

export function pickHead() {
  return pickForWord("Head", ({ heads }) => ({
    options: headOptions(state.sentence, selectedWord(), heads),
    choose: (head) => correct({ head: Number(head) }),
  }));
}

export function pickRelation() {
  return pickForWord("Relation", ({ deprels }) => ({
    options: relationOptions(state.sentence.relations, deprels, selectedWord().deprel),
    isLatin: true,
    invent: newSubtype,
    choose: (deprel) => correct({ deprel }),
  }));
}

export function pickTag() {
  return pickForWord("Tag", ({ tags }) => ({
    options: tagOptions(tags, selectedWord().upos),
    isLatin: true,
    choose: (upos) => correct({ upos }),
  }));
}

export function editWord() {
  const { id, form, lemma, gloss, feats, morphs, morph_glosses } = selectedWord();
  /** @type {Record<string, string>} */
  const before = {
    form,
    lemma: lemma === "_" ? "" : lemma,
    gloss,
    feats: feats === "_" ? "" : feats,
    morphs,
    morph_glosses,
  };
  const fields = [
    textField("Form", "form", { value: before.form, required: true }),
    textField("Lemma", "lemma", { value: before.lemma }),
    textField("Gloss", "gloss", { value: before.gloss }),
    textField("Features", "feats", {
      value: before.feats,
      placeholder: "Such as Case=Erg|Number=Plur",
    }),
  ];
  if (state.sentence.words.some((word) => word.morphs || word.morph_glosses)) {
    fields.push(
      textField("Morphs", "morphs", { value: morphs }),
      textField("Morph glosses", "morph_glosses", { value: morph_glosses }),
    );
  }
  showForm(`Edit word ${id}`, "Apply", fields, async (values) => {
    const changed = Object.entries(values).filter(([name, value]) => value !== before[name]);
    if (changed.length) await correct(Object.fromEntries(changed));
  });
}

export function editTranslation() {
  const field = textField("Translation", "translation", { value: state.sentence.translation });
  showForm("Edit the translation", "Apply", [field], (values) =>
    changeSentence("set_translation", values),
  );
}
