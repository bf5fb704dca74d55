/** Buttons, and the keys that do the same. */

import { html } from "../dom.js";
import { enqueue } from "../tasks.js";

/** @import {Attributes, Child} from "../dom.js" */
/** @import {Command} from "../types.js" */

/** @type {Record<string, string>} */
const KEY_CAPS = {
  ArrowLeft: "←",
  ArrowRight: "→",
  ArrowUp: "↑",
  ArrowDown: "↓",
  Escape: "Esc",
  " ": "Space",
};

/** A key as it is printed on the keyboard. @param {string} key */
export function keyCap(key) {
  return KEY_CAPS[key] ?? key.replace(/(^|\+)[a-z]$/, (letter) => letter.toUpperCase());
}

/** @param {Command[]} commands @param {string} key */
export function actionAmong(commands, key) {
  const command = commands.find(({ keys }) => keys.includes(key));
  return command && (() => command.enabled?.() === false || command.run());
}

/** @param {() => unknown} task @param {Attributes} attributes @param {Child[]} children */
export function taskButton(task, attributes, ...children) {
  return html(
    "button",
    { type: "button", onclick: () => enqueue(task), ...attributes },
    ...children,
  );
}

/**
 * @param {Command} command
 * @param {{showKey?: boolean, content?: Child[], attributes?: Attributes}} options
 */
export function commandButton(command, { showKey = true, content, attributes } = {}) {
  const cap = keyCap(command.keys[0] ?? "");
  return taskButton(
    command.run,
    {
      disabled: command.enabled?.() === false,
      title: cap ? `${command.label} (${cap})` : null,
      // If a click took the focus, Enter would press this button again, and not confirm.
      onmousedown: (/** @type {MouseEvent} */ event) => event.preventDefault(),
      ...attributes,
    },
    ...(content ?? [command.label]),
    showKey && cap && html("kbd", { "aria-hidden": "true" }, cap),
  );
}
