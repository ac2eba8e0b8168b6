// The choice of a grammar, and the edits of each, which outlive a reload of the page.

import { byId, download, element } from "./dom.js";
import { setText } from "./editor.js";
import { OWN_GRAMMAR } from "./examples.js";

const [picker, text] = [byId("grammars"), byId("text")];
let grammars = [];

export const chosen = () => grammars[picker.selectedIndex];

/** How a question names the grammar in the editor. */
export function choice() {
  const { served, compiled, draft } = chosen();
  if (!served) return { text: text.value };
  return compiled && draft === null ? "served" : { edited: text.value };
}

/** A draft belongs to one text. When the file has changed, the file is shown. */
function storedDraft({ name, text: original }) {
  try {
    const stored = JSON.parse(localStorage.getItem(name));
    return stored?.original === original ? stored.draft : null;
  } catch {
    return null;
  }
}

function keepDraft() {
  const grammar = chosen();
  grammar.draft = text.value === grammar.text ? null : text.value;
  byId("reset").disabled = grammar.draft === null;
  try {
    localStorage.setItem(grammar.name, JSON.stringify({ original: grammar.text, draft: grammar.draft }));
  } catch {
    // Storage is full or forbidden, so the draft lasts only as long as the page.
  }
}

function save() {
  const { name } = chosen();
  const extension = (/^tree /m.test(text.value) && "tag") || (text.value.includes("<--") && "pmcfg") || "rcg";
  download(name.includes(".") ? name : `${name}.${extension}`, "text/plain", text.value);
}

export async function offerGrammars({ onPick, onEdit }) {
  const listed = [...await (await fetch("grammars")).json(), OWN_GRAMMAR];
  grammars = listed.map((grammar) => ({ ...grammar, draft: storedDraft(grammar) }));
  picker.append(...grammars.map(({ name }) => element("option", {}, name)));

  function pick() {
    const { draft, text: original } = chosen();
    setText(draft ?? original);
    byId("reset").disabled = draft === null;
    byId("save").disabled = original === null;
    onPick();
  }

  picker.addEventListener("change", pick);
  text.addEventListener("input", () => {
    keepDraft();
    onEdit();
  });
  byId("reset").addEventListener("click", () => {
    if (!confirm("Discard your changes to this grammar?")) return;
    setText(chosen().text);
    text.dispatchEvent(new Event("input"));
  });
  byId("save").addEventListener("click", save);
  pick();
}
