/** The tree above its words, on the grid that the server has laid out. */

import { classes, html, vernacular } from "../dom.js";
import { explainRelation } from "../treebank.js";
import { taskButton } from "../widgets/buttons.js";
import { clickWord, pickRelation, pickTag } from "./corrections.js";
import { isDoubtful, readUpTo, selectedWord, state } from "./state.js";

/** @import {Place, Token, Word} from "../types.js" */

/** @param {Word} word @param {() => Promise<void>} picker */
function pickFor({ id }, picker) {
  return () => {
    readUpTo(id);
    return picker();
  };
}

/** What a screen reader says of a word. @param {Word} word */
function describe(word) {
  const arc = `head ${word.head}, ${word.deprel}${isDoubtful(word) ? ", doubtful" : ""}`;
  return [arc, state.moved.includes(word.id) && "drafted again", ...word.problems]
    .filter(Boolean)
    .join(". ");
}

/** @param {Word} word @param {{morphs: boolean, morphGlosses: boolean, glosses: boolean}} lines Those that the sentence has. */
function wordBox(word, lines) {
  const { id, form, upos, predicted, problems } = word;
  const isRepeated = lines.morphGlosses && word.gloss === word.morph_glosses;

  const tag = {
    class: classes({ tag: true, predicted }),
    title: predicted ? "A predicted tag" : null,
  };
  return html(
    "div",
    {
      class: classes({ word: true, moved: state.moved.includes(id), problem: problems.length }),
      "data-word": id,
    },
    taskButton(
      () => clickWord(id),
      {
        class: "form",
        tabindex: -1,
        title: problems.join("\n") || null,
        "aria-description": describe(word),
      },
      html("small", { class: "number" }, String(id)),
      " ",
      vernacular(form),
      " ",
      lines.morphs && html("span", { class: "morphs" }, vernacular(word.morphs)),
      " ",
      lines.morphGlosses && html("bdi", { class: "gloss" }, word.morph_glosses),
      " ",
      lines.glosses && html("bdi", { class: "gloss" }, isRepeated ? "" : word.gloss),
    ),
    taskButton(
      pickFor(word, pickTag),
      {
        ...tag,
        tabindex: -1,
        dir: "ltr",
        "aria-label": `${upos}${predicted ? ", predicted" : ""}: tag of word ${id}`,
      },
      predicted ? `${upos}?` : upos,
    ),
  );
}

/** @param {Word} word @param {Place} place */
function arc(word, { kind }) {
  const { id, deprel } = word;
  const doubtful = isDoubtful(word);
  const pinned = word.pinned.some((cell) => cell !== "upos");
  const title = explainRelation(deprel).replace(/[[\]]/g, "");
  return html(
    "div",
    {
      class: classes({
        arc: true,
        [kind]: true,
        doubtful,
        pinned,
        attached: word.pinned.includes("head"),
        moved: state.moved.includes(id),
      }),
      "data-word": id,
    },
    taskButton(
      pickFor(word, pickRelation),
      { tabindex: -1, dir: "ltr", title, "aria-label": `${deprel}: relation of word ${id}` },
      doubtful ? `${deprel}?` : deprel,
    ),
  );
}

/** @param {HTMLElement} element @param {string} area */
function at(element, area) {
  element.style.gridArea = area;
  return element;
}

/** A bracket under the words that are written as one. @param {Token} token */
function tokenBracket({ first, last, form }) {
  const bracket = html("div", { class: "token" }, vernacular(form));
  return at(bracket, `${state.sentence.levels + 2}/${2 * first - 1}/span 1/${2 * last + 1}`);
}

export function drawTree() {
  const { words, places, tokens, levels } = state.sentence;
  const lines = {
    morphs: words.some(({ morphs, form }) => morphs && morphs !== form),
    morphGlosses: words.some(
      ({ gloss, morph_glosses }) => morph_glosses && morph_glosses !== gloss,
    ),
    glosses: words.some(({ gloss }) => gloss),
  };
  const parts = words.flatMap((word, index) => {
    const place = places[index];
    const box = at(wordBox(word, lines), place.word);
    // An arc to the next word must have room for its label.
    if (Math.abs(word.head - word.id) === 1)
      box.style.setProperty("--label-length", String(word.deprel.length + 1));
    return [box, place.arc && at(arc(word, place), place.arc)];
  });
  const tree = html("div", { class: "tree" }, ...parts, ...tokens.map(tokenBracket));
  tree.style.setProperty("--levels", String(levels));
  return tree;
}

/** Mark the selected word, its arc and its head, and bring it into view. @param {HTMLElement} page */
export function markSelection(page) {
  const head = state.digits ? Number(state.digits) : selectedWord().head;
  page.classList.toggle("awaits-head", state.awaitsHead);
  for (const part of page.querySelectorAll("[data-word]")) {
    const id = Number(part.getAttribute("data-word"));
    const isSelected = id === state.selected;
    part.classList.toggle("selected", isSelected);
    part.classList.toggle("head", id === head);
    const button = part.firstElementChild;
    if (button instanceof HTMLElement && part.classList.contains("word")) {
      Object.assign(button, {
        tabIndex: isSelected ? 0 : -1,
        ariaCurrent: isSelected ? "true" : null,
      });
    }
  }
  /** @type {HTMLElement | null} */
  const button = page.querySelector(".word.selected .form");
  button?.focus({ preventScroll: true });
  // The words must not slide from under the mouse between two clicks.
  if (state.awaitsHead) return;
  for (const word of page.querySelectorAll(".word.selected, .overview > .selected"))
    word.scrollIntoView({ block: "nearest", inline: "nearest" });
}
