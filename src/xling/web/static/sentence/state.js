/** The sentence on the page, and where the user is in it. */

import { counted, isolated } from "../dom.js";
import { change, request } from "../server.js";
import { notify } from "../status.js";

/** @import {Outcome, Sentence, Word} from "../types.js" */

const DOUBTFUL_UNDER = 0.5;

export const state = {
  sentence: /** @type {Sentence} */ ({}),
  selected: 1,
  /** The user has read the words up to this one, so the parser leaves them alone. */
  passed: 0,
  /** Whether the selected word was clicked, so that the next click names its head. */
  awaitsHead: false,
  /** The first digits of a head's number. */
  digits: "",
  /** @type {number[]} The words that the parser moved after the last change. */
  moved: [],
  /** @type {number[]} The words that the key for the most doubtful one has been to. */
  doubted: [],
};

/** Sends `sentence` when all must be drawn again, and `selection` when the tree is the same. */
export const updates = new EventTarget();

export function selectedWord() {
  return state.sentence.words[state.selected - 1];
}

/** @param {Word} word */
export function arcConfidence({ confidence }) {
  return confidence.head * confidence.deprel;
}

/** @param {Word} word */
export function isDoubtful(word) {
  return arcConfidence(word) < DOUBTFUL_UNDER;
}

/** @param {Partial<typeof state>} changes */
export function setSelection(changes) {
  Object.assign(state, { awaitsHead: false, digits: "" }, changes);
  updates.dispatchEvent(new Event("selection"));
}

/** Go to a word in the course of reading, past those before it. @param {number} id */
export function readUpTo(id, awaitsHead = false) {
  const selected = Math.max(1, Math.min(id, state.sentence.words.length));
  setSelection({ selected, awaitsHead, passed: Math.max(state.passed, selected - 1) });
}

/** @param {Sentence} sentence @param {number[]} moved @param {number} [word] */
export function setSentence(sentence, moved, word) {
  if (sentence.index !== state.sentence.index) {
    Object.assign(state, { selected: 1, passed: 0, doubted: [] });
  }
  const selected = Math.min(word ?? state.selected, sentence.words.length);
  const passed = Math.min(state.passed, sentence.words.length);
  Object.assign(state, { sentence, moved, selected, passed, awaitsHead: false, digits: "" });
  updates.dispatchEvent(new Event("sentence"));
}

/** Show a sentence as the newest parser drafts it. @param {number} index @param {number} [word] */
export async function goTo(index, word) {
  const redraft = index !== state.sentence.index || !state.passed;
  const { sentence } = await request(`sentences/${index}`, { redraft });
  setSentence(sentence, [], word);
  notify("");
}

/** Show a sentence just as it is stored. @param {Outcome} [outcome] */
export async function reload(outcome) {
  const index = outcome?.sentences === 1 ? outcome.index : state.sentence.index;
  const { sentence } = await request(`sentences/${index}`, { redraft: false });
  setSentence(sentence, []);
}

/** @param {Word} word */
function analysis({ id, form, upos, head, deprel }) {
  const governor = state.sentence.words[head - 1];
  const role = governor ? `${deprel} of ${isolated(governor.form)}` : "the root";
  return `Word ${id}, ${isolated(form)} (${upos}), is ${role}`;
}

/** Change the sentence on the page. @param {string} method @param {object} parameters */
export async function changeSentence(method, parameters = {}) {
  const { index, status } = state.sentence;
  const { outcome, sentence } = await change(method, { index, ...parameters });
  setSentence(sentence, outcome.moved);
  const others = outcome.moved.filter((id) => id !== state.selected).length;
  const isOfTree = ["head", "deprel", "upos"].some((cell) => cell in parameters);
  const news = [
    isOfTree ? `${analysis(selectedWord())}.` : `Saved: ${outcome.description}.`,
    others > 0 && `The parser then changed ${counted(others, "other word")}.`,
    status === "checked" && sentence.status !== "checked" && "The sentence is no longer checked.",
  ];
  notify(news.filter(Boolean).join(" "));
}
