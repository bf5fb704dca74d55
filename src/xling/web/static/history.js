/** Undo and redo, in any view. */

import { change, known } from "./server.js";
import { notify } from "./status.js";
import { currentView } from "./treebank.js";

/** @import {Command} from "./types.js" */

/** @param {"undo" | "redo"} method @param {string} done */
async function travel(method, done) {
  const { outcome } = await change(method);
  await currentView()?.refresh(outcome);
  notify(`${done}: ${outcome.description}`);
}

/** @type {Command} */
export const undo = {
  label: "Undo",
  keys: ["z", "Ctrl+z"],
  enabled: () => known.can_undo,
  run: () => travel("undo", "Undone"),
};

/** @type {Command} */
export const redo = {
  label: "Redo",
  keys: ["y", "Ctrl+y", "Ctrl+Shift+z"],
  enabled: () => known.can_redo,
  run: () => travel("redo", "Redone"),
};
