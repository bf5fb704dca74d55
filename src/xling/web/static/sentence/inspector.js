/** The selected word in plain words, with the buttons that change it and the sentence. */

import { html, percent, vernacular } from "../dom.js";
import { explainRelation } from "../treebank.js";
import { commandButton } from "../widgets/buttons.js";
import { showMenu } from "../widgets/dialogs.js";
import { correcting, moving, others, splitting } from "./commands.js";
import { arcConfidence, selectedWord, state } from "./state.js";

/** @import {Child} from "../dom.js" */
/** @import {Command} from "../types.js" */

/** @param {string} label @param {Record<string, Command>} commands */
function menuButton(label, commands) {
  const run = () => showMenu(label, Object.values(commands));
  return commandButton({ label: `${label}…`, keys: [], run });
}

/** @param {Command} command @param {Child[]} value */
function cellButton(command, ...value) {
  return commandButton(command, {
    content: [html("small", {}, command.label), " ", html("b", {}, ...value)],
  });
}

/** What the next click or key will do, or else what the word's relation means. */
function hint() {
  const word = selectedWord();
  if (state.digits) {
    return html(
      "p",
      { class: "prompt" },
      `Head ${state.digits}… Type another digit, or press Enter.`,
    );
  }
  if (state.awaitsHead) {
    const rest = ". To leave it as it is, click it again or press Esc.";
    return html("p", { class: "prompt" }, "Now click the head of ", vernacular(word.form), rest);
  }
  const meaning = explainRelation(word.deprel).split(/[[\]]/);
  const confidence = arcConfidence(word);
  return html(
    "p",
    {},
    html("b", {}, word.deprel),
    " – ",
    ...meaning.map((part, index) => (index % 2 ? html("u", {}, part) : part)),
    confidence < 1 &&
      html("span", { class: "faint" }, ` · the parser is ${percent(confidence)} sure`),
  );
}

function details() {
  const { lemma, xpos, feats } = selectedWord();
  const cells = {
    Lemma: lemma,

    "Tag in your file": xpos,
    Features: feats,
  };
  const filled = Object.entries(cells).filter(([, value]) => value && value !== "_");
  const items = filled.map(([name, value]) => html("span", {}, `${name} `, html("bdi", {}, value)));
  return html("p", { class: "details" }, ...items);
}

export function drawInspector() {
  const word = selectedWord();
  const head = state.sentence.words[word.head - 1];
  const wordButtons = html(
    "div",
    { class: "row" },
    html("h2", {}, vernacular(word.form)),
    cellButton(correcting.head, ...(head ? [`${head.id} `, vernacular(head.form)] : ["none"])),
    cellButton(correcting.relation, word.deprel),
    cellButton(correcting.tag, word.upos),
    commandButton(correcting.root),
    commandButton(correcting.edit),
    menuButton("Split or join", splitting),
  );
  return [wordButtons, hint(), details()];
}

/** @param {MouseEvent} event */
function ignoreDoubleClick(event) {
  if (event.detail > 1) event.stopImmediatePropagation();
}

export function sentenceButtons() {
  const confirm = commandButton(correcting.confirm, { attributes: { class: "primary" } });
  confirm.addEventListener("click", ignoreDoubleClick, true);
  return [
    state.sentence.recording && commandButton(correcting.play),
    commandButton(moving.doubtful),
    commandButton(correcting.flag),
    commandButton(correcting.skip),
    menuButton("More", { unchecked: moving.unchecked, ...others }),
    confirm,
  ];
}
