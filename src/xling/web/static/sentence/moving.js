/** Moving among words and sentences. */

import { counted } from "../dom.js";
import { change, peek } from "../server.js";
import { notify } from "../status.js";
import { wordOption } from "../widgets/choices.js";
import { showForm, textField } from "../widgets/dialogs.js";
import { pick } from "../widgets/picker.js";
import {
  arcConfidence,
  changeSentence,
  goTo,
  readUpTo,
  reload,
  setSelection,
  setSentence,
  state,
} from "./state.js";

/** @import {Word} from "../types.js" */

const ALL_CHECKED = "Every sentence is checked. Export, at the top, takes your treebank further.";

/** @param {1 | -1} step To the right is 1, whichever way the script runs. */
export function moveSideways(step) {
  readUpTo(state.selected + (state.sentence.direction === "rtl" ? -step : step));
}

export function pickWord() {
  pick({
    title: "Go to word",
    options: state.sentence.words.map(wordOption),
    anchor: document.querySelector(".word.selected"),
    choose: (id) => readUpTo(Number(id)),
  });
}

/** Each press goes to the next most doubtful word. */
export function goToMostDoubtful() {
  /** @param {Word} word */
  const confidence = (word) => arcConfidence(word) * word.confidence.upos;
  const { words } = state.sentence;
  const doubted = state.doubted.length < words.length ? state.doubted : [];
  const [{ id }] = words
    .filter((word) => !doubted.includes(word.id))
    .sort((a, b) => confidence(a) - confidence(b));
  setSelection({ selected: id, doubted: [...doubted, id] });
}

export async function goToUnchecked() {
  const { index } = await peek(`sentences/${state.sentence.index}/next-unchecked`);
  if (index === null) notify(ALL_CHECKED);
  else await goTo(index);
}

/** @param {"confirm" | "skip"} method */
export async function finishSentence(method) {
  const { index, status } = state.sentence;
  if (status === "checked") return goToUnchecked();
  const { sentence } = await change(method, { index }, true);
  setSentence(sentence, []);
  const news = `Sentence ${index + 1} is ${method === "skip" ? "skipped" : "checked"}.`;
  notify(sentence.status === "checked" ? ALL_CHECKED : news);
}

export async function confirmGiven() {
  const { outcome } = await change("confirm_given");
  await reload();
  notify(`Checked ${counted(outcome.sentences, "sentence")}.`);
}

export function flagSentence() {
  const { flag } = state.sentence;
  const placeholder = flag === null ? "What to come back to" : "Leave it empty to remove the flag";
  showForm(
    "Flag this sentence",
    "Apply",
    [textField("Note", "note", { value: flag, placeholder })],
    ({ note }) =>
      changeSentence("flag", { note: note.trim() || (flag === null ? "Come back to this" : null) }),
  );
}
