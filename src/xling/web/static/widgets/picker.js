/** A list to choose from by typing ahead, by the arrows, or by a click. */

import { html, percent, setChildren } from "../dom.js";
import { latinKey } from "../keys.js";
import { enqueue } from "../tasks.js";
import { closeOnClickOutside, openDialog } from "./dialogs.js";

/**
 * @typedef {object} Option
 * @property {string} value
 * @property {string} label
 * @property {string} detail
 * @property {number} [probability]
 * @property {boolean} [isCurrent]
 */

/**
 * @typedef {object} Picker
 * @property {string} title
 * @property {Option[]} options The likeliest first.
 * @property {Element | null} anchor What it opens beside.
 * @property {Element | null} [spare] What it leaves in sight under the anchor, if it can.
 * @property {(value: string) => unknown} choose
 * @property {boolean} [isLatin] Whether the values are typed in Latin letters on any keyboard.
 * @property {(typed: string) => Option | undefined} [invent] An option that is not in the list.
 */

const MARGIN = 4;

/** An exact match, then those that begin so, then those with such a word. @param {Option[]} options @param {string} typed */
function matching(options, typed) {
  /** @param {Option} option */
  function rank({ value, label, detail }) {
    if (value.toLowerCase() === typed) return 0;
    if (value.toLowerCase().startsWith(typed)) return 1;
    const words = `${label} ${detail}`
      .normalize()
      .toLowerCase()
      .split(/[\s:[\]“”\u2068\u2069]+/);
    return words.some((word) => word.startsWith(typed)) ? 2 : 3;
  }
  return options.filter((option) => rank(option) < 3).sort((a, b) => rank(a) - rank(b));
}

/** Under the anchor if there is room, and else beside it. @param {HTMLElement} dialog @param {Element} anchor @param {Element} spare */
function place(dialog, anchor, spare) {
  const box = anchor.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = dialog;
  const fitsUnder = box.bottom + height + MARGIN <= innerHeight;
  const beside =
    box.right + width + 2 * MARGIN <= innerWidth ? box.right + MARGIN : box.left - width - MARGIN;
  const left = Math.min(fitsUnder ? box.left : beside, innerWidth - width - MARGIN);
  const top = Math.min(spare.getBoundingClientRect().bottom, innerHeight - height - MARGIN);
  Object.assign(dialog.style, {
    margin: 0,
    left: `${Math.max(left, MARGIN)}px`,
    top: `${Math.max(top, 0)}px`,
  });
}

/** @param {Picker} picker */
export function pick({ title, options, anchor, spare, choose, isLatin, invent }) {
  let shown = options;
  let active = 0;
  const list = html("ul", { id: "options", role: "listbox", "aria-label": "Choices", tabindex: 0 });
  const input = html("input", {
    type: "text",
    role: "combobox",
    dir: "auto",
    spellcheck: "false",
    autocomplete: "off",
    placeholder: "Type, or use ↑ ↓. Enter chooses, Esc closes",
    "aria-controls": "options",
    "aria-expanded": "true",
    "aria-autocomplete": "list",
    oninput: filter,
    onkeydown: onKey,
  });
  const dialog = openDialog(
    title,
    "picker",
    html("label", {}, html("span", {}, title), input),
    list,
  );

  /** @param {Option} option */
  function finish({ value }) {
    dialog.close();
    dialog.remove();
    enqueue(() => choose(value));
  }

  /** @param {Option} option @param {number} index */
  function item(option, index) {
    const { label, detail, probability = 0, isCurrent } = option;
    return html(
      "li",
      {
        id: `option-${index}`,
        role: "option",
        "aria-selected": "false",
        onclick: () => finish(option),
      },
      html("b", { class: isLatin ? null : "vernacular" }, label),
      " ",
      html(
        "span",
        {},
        ...detail.split(/[[\]]/).map((part, i) => (i % 2 ? html("u", {}, part) : part)),
      ),
      " ",
      html("small", {}, isCurrent ? "now" : probability >= 0.005 && percent(probability)),
    );
  }

  /** @param {number} index */
  function activate(index) {
    list.children[active]?.setAttribute("aria-selected", "false");
    active = Math.max(0, Math.min(index, shown.length - 1));
    const chosen = list.children[active];
    chosen?.setAttribute("aria-selected", "true");
    chosen?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", chosen?.id ?? "");
  }

  function filter() {
    const typed = input.value.trim().normalize().toLowerCase();
    shown = matching(options, typed);
    const invented = shown[0]?.value === typed ? undefined : invent?.(typed);
    if (invented) shown.push(invented);
    setChildren(list, ...shown.map(item));
    activate(0);
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;
    const latin = isLatin && /^[^ -~]$/.test(event.key) && latinKey(event);
    if (event.key === "ArrowDown") activate(active + 1);
    else if (event.key === "ArrowUp") activate(active - 1);
    else if (event.key === "Enter" && shown.length) finish(shown[active]);
    else if (latin) {
      input.value += latin;
      filter();
    } else return;
    event.preventDefault();
  }

  closeOnClickOutside(dialog);
  filter();
  if (anchor) place(dialog, anchor, spare ?? anchor);
}
