/** The export menu. */

import { counted, html, vernacular } from "../dom.js";
import { peek } from "../server.js";
import { showForm, showPanel, textField, tickField } from "../widgets/dialogs.js";

/** @typedef {{name: string, prompt: string, example: string, required: boolean, choices: string[]}} Question */
/** @typedef {{sentence: string, word: number, form: string, message: string}} Problem */

const KINDS = {
  conllu: ["CoNLL-U", "a clean file, for other tools"],
  ud: ["Universal Dependencies", "a folder laid out for a release"],
  elan: ["ELAN", "your trees as tiers, beside the recording"],
  latex: ["LaTeX", "examples for tikz-dependency"],
  svg: ["SVG", "pictures for Word or the web"],
};

/** @type {Record<string, string>} What the user answered last time. */
let answers = { to: "conllu" };

/** @param {Question} question */
function questionField({ name, prompt, example, required, choices }) {
  const label = required ? prompt : `${prompt} (optional)`;
  const list = `${name}-choices`;
  const placeholder = `Such as ${example}`;
  const field = textField(label, name, { value: answers[name], placeholder, required, list });
  const options = choices.map((value) => html("option", { value }));
  return html("div", {}, field, html("datalist", { id: list }, ...options));
}

/** @param {Problem} problem */
function problemItem({ sentence, word, form, message }) {
  const place = ["Sentence ", html("bdi", {}, sentence), `, word ${word}, `, vernacular(form)];
  return html("li", {}, ...place, `: ${message}`);
}

/** @param {Record<string, string>} values */
async function exportAs(values) {
  answers = { ...answers, ...values };
  const { to, drafts, ...release } = values;
  const asked = { to, drafts: Boolean(drafts), answers: release };
  const { sentences, total, path, warnings, problems } = await peek("export", asked);
  showPanel(
    "Exported",
    "form",
    html("p", {}, `${sentences.toLocaleString("en")} of ${counted(total, "sentence")} went to:`),
    html("p", { class: "path" }, path),
    ...warnings.map((/** @type {string} */ warning) => html("p", {}, `Note: ${warning}`)),
    problems.length > 0 && html("h3", {}, "What still breaks UD’s rules"),
    problems.length > 0 &&
      html("ul", { class: "preview", tabindex: 0 }, ...problems.map(problemItem)),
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
