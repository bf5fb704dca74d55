/** Key presses, on any keyboard. Those made while the server answers are kept, not lost. */

import { enqueue, isBusy, tasks } from "./tasks.js";

const BROWSER_KEYS = /^(Ctrl\+|Alt\+|Tab$|F\d)/;
/** The events that this module sends itself. */
const copies = new WeakSet();

/**
 * The Latin letter or digit that a key stands for. On a keyboard with other letters, or with
 * accents in the row of digits, that is the one in the same place on a US keyboard.
 * @param {KeyboardEvent} event
 */
export function latinKey({ key, code, shiftKey }) {
  if (/^[a-z0-9]$/i.test(key)) return key.toLowerCase();
  const [, letter, digit] = /^Key([A-Z])$|^Digit(\d)$/.exec(code) ?? [];
  const isHebrewW = letter === "W" && key === "'";
  if (letter && (isHebrewW || !/^[ -~]$/.test(key))) return letter.toLowerCase();
  return digit && !shiftKey ? digit : undefined;
}

/** Such as `r`, `?`, `Enter` and `Ctrl+z`. @param {KeyboardEvent} event */
function keyName(event) {
  if (event.key === "?" || event.key === "؟") return "?";
  const key = latinKey(event) ?? event.key;
  if (event.altKey) return `Alt+${key}`;
  if (event.ctrlKey || event.metaKey) return `Ctrl+${event.shiftKey ? "Shift+" : ""}${key}`;
  return key;
}

/** Whether the key is for a field, a dialog or a button that has the focus. @param {string} key */
function belongsToFocus(key) {
  const focus = document.activeElement;
  if (document.querySelector("dialog[open]")) return true;
  if (focus?.matches("input, select, textarea")) return key !== "Escape";
  const presses = key === "Enter" || key === " ";
  return presses && Boolean(focus?.matches("button:not(.form), summary"));
}

/** Do what the browser would have done with a key that was held back. @param {KeyboardEvent} event */
function typeIntoFocus(event) {
  const focus = document.activeElement;
  const { key, code, shiftKey } = event;
  const copy = new KeyboardEvent("keydown", { key, code, shiftKey, cancelable: true });
  copies.add(copy);
  if (!focus?.dispatchEvent(copy)) return;
  if (key === "Escape") focus.closest("dialog")?.close();
  else if (focus instanceof HTMLButtonElement && key === "Enter") focus.click();
  else if (focus instanceof HTMLInputElement && key === "Enter") focus.form?.requestSubmit();
  else if (focus instanceof HTMLInputElement && focus.selectionStart !== null) {
    const [start, end] = [focus.selectionStart, focus.selectionEnd ?? 0];
    if (key === "Backspace") focus.setRangeText("", Math.max(0, Math.min(start, end - 1)), end);
    else if (key.length === 1) focus.setRangeText(key, start, end, "end");
    focus.dispatchEvent(new Event("input"));
  }
}

/** @param {(key: string) => (() => unknown) | undefined} actionOf */
export function listenToKeys(actionOf) {
  /** @type {KeyboardEvent[]} */
  const held = [];

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.isComposing || copies.has(event)) return;
    const key = keyName(event);
    const action = belongsToFocus(key) ? undefined : actionOf(key);
    const mustWait = isBusy() && !BROWSER_KEYS.test(key);
    if (!action && !mustWait) return;
    event.preventDefault();
    // A key that is held down must not check or change sentences unseen.
    if (event.repeat && (isBusy() || !/^(Arrow|Page)/.test(key))) return;
    if (action && !isBusy()) enqueue(action);
    else held.push(event);
  }

  function replay() {
    while (!isBusy() && held.length) {
      const event = /** @type {KeyboardEvent} */ (held.shift());
      const key = keyName(event);
      const action = actionOf(key);
      if (belongsToFocus(key)) typeIntoFocus(event);
      else if (action) enqueue(action);
    }
  }

  document.addEventListener("keydown", onKey, true);
  tasks.addEventListener("idle", replay);
  // They were meant for a page on which the task had worked.
  tasks.addEventListener("failed", () => (held.length = 0));
}
