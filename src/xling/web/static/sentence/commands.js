/** All that can be done in the sentence view, with its keys. */

import { actionAmong } from "../widgets/buttons.js";
import {
  correct,
  editTranslation,
  editWord,
  finishDigits,
  pickHead,
  pickRelation,
  pickTag,
  typeDigit,
} from "./corrections.js";
import { copyLatex, saveSvg } from "./examples.js";
import {
  confirmGiven,
  finishSentence,
  flagSentence,
  goToMostDoubtful,
  goToUnchecked,
  moveSideways,
  pickWord,
} from "./moving.js";
import { playOrStop } from "./recording.js";
import { selectedToken, splitWord, toggleToken } from "./splitting.js";
import { changeSentence, goTo, setSelection, state } from "./state.js";

/** @import {Command} from "../types.js" */

const hasNextWord = () => state.selected < state.sentence.words.length;
const hasNextSentence = () => state.sentence.next !== null;

/** The tree marks a half-typed number as the head, so a click on Confirm takes it as that. */
async function confirm() {
  if (state.digits) await finishDigits();
  await finishSentence("confirm");
}

/** @satisfies {Record<string, Command>} */
export const moving = {
  left: { label: "Word to the left", keys: ["ArrowLeft"], run: () => moveSideways(-1) },
  right: { label: "Word to the right", keys: ["ArrowRight"], run: () => moveSideways(1) },
  first: { label: "First word", keys: ["Home"], run: () => setSelection({ selected: 1 }) },
  last: {
    label: "Last word",
    keys: ["End"],
    run: () => setSelection({ selected: state.sentence.words.length }),
  },
  word: { label: "Go to a word", keys: ["g"], run: pickWord },
  doubtful: { label: "Most doubtful word", keys: ["d"], run: goToMostDoubtful },
  previous: {
    label: "Previous sentence",
    keys: ["ArrowUp", "PageUp"],
    enabled: () => state.sentence.previous !== null,
    run: () => goTo(state.sentence.index - 1),
  },
  next: {
    label: "Next sentence",
    keys: ["ArrowDown", "PageDown"],
    enabled: hasNextSentence,
    run: () => goTo(state.sentence.index + 1),
  },
  unchecked: { label: "Next unchecked sentence", keys: ["u"], run: goToUnchecked },
};

/** @satisfies {Record<string, Command>} */
export const correcting = {
  head: { label: "Head", help: "Choose the head from a list", keys: ["h"], run: pickHead },
  root: { label: "Make root", keys: ["0"], run: () => correct({ head: 0 }) },
  relation: { label: "Relation", help: "Choose the relation", keys: ["r"], run: pickRelation },
  tag: { label: "Tag", help: "Choose the tag", keys: ["t"], run: pickTag },
  edit: {
    label: "Edit word",
    help: "Edit form, lemma, gloss and features",
    keys: ["e"],
    run: editWord,
  },
  confirm: {
    label: "Confirm",
    help: "Confirm, so that it counts as checked",
    keys: ["Enter"],
    run: confirm,
  },
  skip: {
    label: "Skip",
    help: "Skip the sentence for now",
    keys: ["s"],
    run: () => finishSentence("skip"),
  },
  flag: { label: "Flag", help: "Flag the sentence with a note", keys: ["n"], run: flagSentence },
  play: { label: "Play", help: "Play the recording", keys: ["p", " "], run: playOrStop },
};

/** @satisfies {Record<string, Command>} */
export const splitting = {
  splitWord: { label: "Split the word", keys: ["x"], run: splitWord },
  joinWords: {
    label: "Join with the next word",
    keys: ["j"],
    enabled: hasNextWord,
    run: () => changeSentence("join_words", { word: state.selected }),
  },
  token: {
    label: "Make or remove a multiword token",
    keys: ["m"],
    enabled: () => hasNextWord() || Boolean(selectedToken()),
    run: toggleToken,
  },
  splitSentence: {
    label: "Begin a new sentence at this word",
    keys: ["b"],
    enabled: () => state.selected > 1,
    run: () => changeSentence("split_sentence", { word: state.selected }),
  },
  joinSentences: {
    label: "Join with the next sentence",
    keys: ["a"],
    enabled: hasNextSentence,
    run: () => changeSentence("join_sentences"),
  },
};

/** @satisfies {Record<string, Command>} */
export const others = {
  latex: { label: "Copy as LaTeX", keys: ["l"], run: copyLatex },
  svg: { label: "Save as SVG", keys: ["v"], run: saveSvg },
  translation: { label: "Edit the translation", keys: ["i"], run: editTranslation },
  uncheck: {
    label: "Mark as not checked",
    keys: [],
    enabled: () => state.sentence.status === "checked",
    run: () => changeSentence("uncheck"),
  },
  confirmGiven: {
    label: "Confirm all trees that came with the file",
    keys: [],
    enabled: () => state.sentence.status === "given",
    run: confirmGiven,
  },
  release: {
    label: "Forget this tree, and draft it again",
    keys: [],
    run: () => changeSentence("release"),
  },
};

/** @type {Command[]} */
const all = [moving, correcting, splitting, others].flatMap((group) => Object.values(group));

/** @param {string} key */
export function sentenceAction(key) {
  if (/^\d$/.test(key)) return () => typeDigit(key);
  if (key === "Escape" || key === "Backspace") return () => setSelection({});
  const action = actionAmong(all, key);
  if (!state.digits) return action;
  // Enter only ends a number, and any other command ends it first.
  if (key === "Enter") return finishDigits;
  return action && (() => finishDigits().then(action));
}
