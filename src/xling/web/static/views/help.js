/** The list of keys. */

import { html } from "../dom.js";
import { correcting, moving, others, splitting } from "../sentence/commands.js";
import { keyCap } from "../widgets/buttons.js";
import { showPanel } from "../widgets/dialogs.js";
import { wordListCommands } from "./word-list.js";

/** @import {Command} from "../types.js" */

/** @param {string} title @param {Pick<Command, "label" | "help" | "keys">[]} commands */
function group(title, commands) {
  const entries = commands
    .filter(({ keys }) => keys.length)
    .flatMap(({ label, help, keys }) => [
      html("dt", {}, ...keys.slice(0, 2).map((key) => html("kbd", {}, keyCap(key)))),
      html("dd", {}, help ?? label),
    ]);
  return html("div", {}, html("h3", {}, title), html("dl", {}, ...entries));
}

/** @param {Command[]} everywhere */
export function showKeys(everywhere) {
  const number = { label: "Type a word’s number to make it the head", keys: ["1…9"] };
  const groups = [
    group("Correcting", [number, ...Object.values(correcting)]),
    group("Splitting and joining", Object.values(splitting)),
    group("Moving", Object.values(moving)),
    group("In the word list", Object.values(wordListCommands)),
    group("Everywhere", everywhere),
    group("More", Object.values(others)),
  ];
  const legend = [
    "With the mouse, click a word and then its head; click a relation or a tag to change it. ",
    "A question mark and dashes show a doubtful arc or a predicted tag. Bold is what you have set. ",
    "↻ marks a word that was drafted again after your change, and ⚠ one that breaks a rule of UD.",
  ];
  showPanel(
    "Keys",
    "keys",
    html("div", { class: "groups" }, ...groups),
    html("p", { class: "faint" }, ...legend),
  );
}
