/** The export menu. */

import { html } from "../dom.js";
import { peek } from "../server.js";
import { selectField, showForm, showPanel, textField, tickField } from "../widgets/dialogs.js";

/** @typedef {{name: string, prompt: string, example: string, choices: string[]}} Question */

const KINDS = {
  conllu: ["CoNLL-U", "a clean file, for other tools"],
  ud: ["Universal Dependencies", "a folder that is ready to release"],
  elan: ["ELAN", "your trees as tiers, beside the recording"],
  latex: ["LaTeX", "examples for tikz-dependency"],
  svg: ["SVG", "pictures for Word or the web"],
};

/** @type {Record<string, string>} What the user answered last time. */
let answers = { to: "conllu" };

/** @param {Question} question */
function questionField({ name, prompt, example, choices }) {
  if (!choices.length)
    return textField(prompt, name, { value: answers[name], placeholder: example });
  const options = choices.map((choice) => /** @type {[string, string]} */ ([choice, choice]));
  return selectField(prompt, name, [["", "Choose…"], ...options], answers[name]);
}

/** @param {Record<string, string>} values */
async function exportAs(values) {
  answers = { ...answers, ...values };
  const { to, drafts, ...release } = values;
  const { summary, path, problems } = await peek("export", {
    to,
    drafts: Boolean(drafts),
    answers: release,
  });
  const items = problems.map((/** @type {string} */ problem) => html("li", {}, problem));
  showPanel(
    "Exported",
    "form",
    html("p", {}, summary),
    html("p", { class: "path" }, path),
    items.length > 0 && html("h3", {}, "What still breaks UD’s rules"),
    items.length > 0 && html("ul", { class: "preview", tabindex: 0 }, ...items),
  );
}

export async function showExport() {
  /** @type {Question[]} */
  const questions = (await peek("export")).questions;
  const release = html(
    "fieldset",
    { class: "release", "aria-label": "About the release" },
    ...questions.map(questionField),
  );
  /** @param {string} kind */
  const choose = (kind) =>
    Object.assign(release, { hidden: kind !== "ud", disabled: kind !== "ud" });
  const kinds = Object.entries(KINDS).map(([value, [name, use]]) =>
    tickField(
      {
        type: "radio",
        name: "to",
        value,
        checked: value === answers.to,
        onchange: () => choose(value),
      },
      html("b", {}, name),
      `: ${use}`,
    ),
  );
  choose(answers.to);
  const drafts = tickField(
    { type: "checkbox", name: "drafts" },
    "Include the sentences that are not checked",
  );
  showForm(
    "Export",
    "Export",
    [html("fieldset", { "aria-label": "Kind" }, ...kinds), release, drafts],
    exportAs,
  );
}
