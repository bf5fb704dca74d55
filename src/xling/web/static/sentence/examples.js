/** The sentence as an example for a paper. */

import { html } from "../dom.js";
import { peek } from "../server.js";
import { notify } from "../status.js";
import { showPanel } from "../widgets/dialogs.js";
import { state } from "./state.js";

export async function copyLatex() {
  const { text } = await peek(`sentences/${state.sentence.index}/latex`);
  try {
    await navigator.clipboard.writeText(text);
    notify("Copied as LaTeX, for the package tikz-dependency.");
  } catch {
    const area = html("textarea", { readonly: true, rows: 14, "aria-label": "LaTeX" }, text);
    showPanel("Copy this LaTeX", "form", area);
    area.focus();
    area.select();
  }
}

export async function saveSvg() {
  const { text } = await peek(`sentences/${state.sentence.index}/svg`);
  const href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  const download = `sentence-${state.sentence.index + 1}.svg`;
  html("a", { href, download }).click();
  URL.revokeObjectURL(href);
  notify(`Saved as ${download}, among your downloads.`);
}
