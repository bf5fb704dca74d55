/** Dialogs and their fields. */

import { html } from "../dom.js";
import { latinKey } from "../keys.js";
import { ServerError } from "../server.js";
import { showRefusal } from "../status.js";
import { enqueue } from "../tasks.js";
import { commandButton } from "./buttons.js";

/** @import {Attributes, Child} from "../dom.js" */
/** @import {Command} from "../types.js" */

/** @param {string} label @param {string} kind Its class. @param {Child[]} children */
export function openDialog(label, kind, ...children) {
  const dialog = html("dialog", { "aria-label": label, class: kind }, ...children);
  dialog.addEventListener("close", () => dialog.remove());
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** Let a click outside close a dialog in which nothing can be lost. @param {HTMLDialogElement} dialog */
export function closeOnClickOutside(dialog) {
  dialog.addEventListener("mousedown", ({ clientX: x, clientY: y }) => {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    if (x < left || x > right || y < top || y > bottom) dialog.close();
  });
}

/** @param {string} label */
function closeButton(label) {
  /** @param {{target: HTMLElement}} event */
  const onclick = ({ target }) => target.closest("dialog")?.close();
  return html("button", { type: "button", onclick }, label);
}

/** Something to read. @param {string} title @param {string} kind @param {Child[]} children */
export function showPanel(title, kind, ...children) {
  const top = html("div", { class: "row spread" }, html("h2", {}, title), closeButton("Close"));
  const dialog = openDialog(title, kind, top, ...children);
  closeOnClickOutside(dialog);
  return dialog;
}

/** @param {string} title @param {Command[]} commands */
export function showMenu(title, commands) {
  const buttons = commands.map((command) => commandButton(command));
  const dialog = showPanel(title, "menu", ...buttons);
  for (const button of buttons) button.addEventListener("click", () => dialog.close(), true);
  dialog.addEventListener("keydown", (event) => {
    const named = commands.findIndex(({ keys }) => keys[0] && keys[0] === latinKey(event));
    if (named < 0 || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    buttons[named].click();
  });
  buttons.find((button) => !button.disabled)?.focus();
}

/** @param {HTMLFormElement} form */
export function valuesOf(form) {
  return /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form)));
}

/** @param {(values: Record<string, string>) => unknown} submit @param {Attributes} attributes @param {Child[]} children */
export function taskForm(submit, attributes, ...children) {
  const form = html("form", { autocomplete: "off", ...attributes }, ...children);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const values = valuesOf(form);
    enqueue(() => submit(values));
  });
  return form;
}

/**
 * A form in a dialog. If the server refuses what was typed, it comes back with the cause.
 * @param {string} title
 * @param {string} verb On the button that submits.
 * @param {Child[]} fields
 * @param {(values: Record<string, string>) => unknown} submit
 */
export function showForm(title, verb, fields, submit) {
  const refusal = html("p", { class: "error", role: "alert" });
  const confirm = html("button", { class: "primary" }, verb);
  const buttons = html("div", { class: "row end" }, closeButton("Cancel"), confirm);
  const form = taskForm(attempt, {}, html("h2", {}, title), ...fields, refusal, buttons);
  form.addEventListener("submit", () => form.closest("dialog")?.close());

  function open() {
    openDialog(title, "form", form);
    const first = form.querySelector("input[type=text]");
    if (first instanceof HTMLInputElement && first === document.activeElement) first.select();
    if (!form.querySelector("input")) confirm.focus();
  }

  /** @param {Record<string, string>} values */
  async function attempt(values) {
    try {
      await submit(values);
    } catch (error) {
      if (!(error instanceof ServerError) || error.kind !== "refused") throw error;
      showRefusal("");
      refusal.textContent = error.message;
      open();
    }
  }

  open();
}

/** @param {string} label @param {string} name @param {Attributes} attributes */
export function textField(label, name, attributes = {}) {
  const input = html("input", {
    type: "text",
    name,
    dir: "auto",
    spellcheck: "false",
    ...attributes,
  });
  return html("label", { class: "field" }, html("span", {}, label), input);
}

/** @param {[string, string][]} options Values with their labels. @param {string} chosen @param {Attributes} attributes */
export function select(options, chosen, attributes) {
  const items = options.map(([value, text]) =>
    html("option", { value, selected: value === chosen }, text),
  );
  return html("select", attributes, ...items);
}

/** @param {string} label @param {string} name @param {[string, string][]} options @param {string} chosen */
export function selectField(label, name, options, chosen = "") {
  const list = select(options, chosen, { name, "aria-label": label });
  return html("label", { class: "field" }, html("span", {}, label), list);
}

/** A radio button or a checkbox. @param {Attributes} attributes @param {Child[]} label */
export function tickField(attributes, ...label) {
  return html("label", { class: "tick" }, html("input", attributes), html("span", {}, ...label));
}
