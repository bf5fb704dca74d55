/** What the page says about itself: saved or not, what just happened, and the reader's notes. */

import { byId, html, setChildren } from "./dom.js";

/** @import {Status} from "./types.js" */

/** Whether the last change failed to reach the disk. */
let unsaved = false;

/** @param {string} text @param {string} state */
function setSaved(text, state) {
  Object.assign(byId("saved"), { textContent: text, className: state });
}

export function showSaving() {
  setSaved("Saving…", "saving");
}

export function showSaved() {
  unsaved = false;
  setSaved("Saved", "saved");
  setChildren(byId("alarm"));
}

/** Stays until a change is saved again. @param {string} cause */
export function showUnsaved(cause) {
  unsaved = true;
  setSaved("Not saved", "unsaved");
  // A screen reader would say it again at each poll.
  if (byId("alarm").lastChild?.textContent === cause) return;
  setChildren(byId("alarm"), html("strong", {}, "Not saved. "), cause);
}

/** A change was refused, so the disk still agrees with the page. @param {string} cause */
export function showRefusal(cause) {
  if (byId("saved").className === "saving") {
    if (unsaved) setSaved("Not saved", "unsaved");
    else showSaved();
  }
  notify(cause, true);
}

/** @param {string} text @param {boolean} isError */
export function notify(text, isError = false) {
  const textContent = text.charAt(0).toUpperCase() + text.slice(1);
  Object.assign(byId("notice"), { textContent, className: isError ? "error" : "" });
}

/** @param {Status} status */
export function showStatus({ learning, warnings }) {
  byId("learning").hidden = !learning;
  if (!warnings.length) return;
  const notes = byId("notes");
  if (notes.hidden) {
    const close = html("button", { onclick: () => (notes.hidden = true) }, "Hide notes");
    setChildren(notes, html("ul", { tabindex: 0 }), close);
    notes.hidden = false;
  }
  notes.firstElementChild?.append(...warnings.map((warning) => html("li", {}, warning)));
}
