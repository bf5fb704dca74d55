/** The open treebank, and which view of it is shown. */

import { byId } from "./dom.js";
import { notify } from "./status.js";

/** @import {Treebank, View} from "./types.js" */

/** Filled in when the file is open. */
export const treebank = /** @type {Treebank} */ ({});

/** @type {View | undefined} */
let current;

export function currentView() {
  return current;
}

/** @param {View} view @param {string} name As on its button. */
export function enterView(view, name) {
  if (view !== current) notify("");
  current = view;
  for (const button of byId("views").children) {
    button.ariaCurrent = button.firstChild?.textContent === name ? "page" : null;
  }
}

/** @param {string} relation It may have a subtype. */
export function explainRelation(relation) {
  return treebank.relations[relation.split(":")[0]] ?? "";
}
