// The choice of a grammar, and the buttons that keep, discard and save its edits.

import { byId, download, element } from "./dom.js";
import { Draft } from "./drafts.js";
import { setText } from "./editor.js";
import { OWN_GRAMMAR } from "./examples.js";
import { askOnce, catalogue } from "./server.js";

const [picker, text] = [byId("grammars"), byId("text")];
const CONFLICTS = {
  file: ["The file has changed since you began these edits.", "Take the file"],
  tab: ["Another tab has changed this grammar too.", "Take its text"],
};
let grammars = [];
/** By name. One stays here even if the server no longer offers its grammar. */
const drafts = new Map();
let hooks = null;

export const chosen = () => grammars[picker.selectedIndex];
export const servedName = () => grammars[0].name;
const draft = () => drafts.get(chosen().name);

/** How a question names the grammar in the editor. */
export function choice() {
  const { served, compiled, text: original } = chosen();
  if (!served) return { text: text.value };
  return original === null || (compiled && draft().edited === null) ? "served" : { edited: text.value };
}

function showState() {
  grammars.forEach(({ name }, index) => {
    picker.options[index].textContent = drafts.get(name).edited === null ? name : `${name} (edited)`;
  });
  const isEditable = chosen().text !== null;
  const conflict = isEditable && CONFLICTS[draft().conflict];
  byId("reset").disabled = !isEditable || draft().edited === null;
  byId("save").disabled = !isEditable;
  byId("conflict").hidden = !conflict;
  if (conflict) [byId("conflict-cause").textContent, byId("take-theirs").textContent] = conflict;
}

/** Says whether the editor had another text. */
function showText() {
  const wanted = chosen().text === null ? null : draft().text;
  const differs = wanted !== (byId("editor").hidden ? null : text.value);
  if (differs) setText(wanted);
  showState();
  return differs;
}

function list(listed, wantedName) {
  grammars = [...listed, OWN_GRAMMAR];
  for (const { name, text: original } of grammars) {
    if (drafts.has(name)) drafts.get(name).follow(original);
    else drafts.set(name, new Draft(name, original));
  }
  // A list that is open would close if its options were made anew.
  if (String([...picker.options].map(({ value }) => value)) !== String(grammars.map(({ name }) => name))) {
    picker.replaceChildren(...grammars.map(({ name }) => element("option", { value: name })));
  }
  picker.selectedIndex = Math.max(0, grammars.findIndex(({ name }) => name === wantedName));
}

/** Looks whether the served file has changed, or the server now serves another. */
export async function refreshGrammars({ mustCompile = false } = {}) {
  const listed = await catalogue();
  const before = chosen().name;
  list(listed, before);
  const differs = showText();
  if (chosen().name !== before) hooks.onPick();
  else if (differs || mustCompile) hooks.onEdit();
}

async function save() {
  const [{ name, extension: first }, content] = [chosen(), text.value];
  const grammar = chosen().served ? { edited: content } : { text: content };
  const { extension = first ?? "txt" } = await askOnce({ about: "file", grammar });
  const unpacked = name.replace(/\.gz$/, "");
  const keepsName = extension === first && unpacked.includes(".");
  download(keepsName ? unpacked : `${unpacked.replace(/\.[^.]*$/, "")}.${extension}`, "text/plain", content);
}

function whenClicked(id, change) {
  byId(id).addEventListener("click", () => {
    change(draft());
    if (showText()) hooks.onEdit();
  });
}

/** `nameFor` is given the name of the served grammar, and returns that of the one to show first. */
export async function offerGrammars({ nameFor, onPick, onEdit }) {
  hooks = { onPick, onEdit };
  const listed = await catalogue();
  list(listed, nameFor(listed[0].name));
  showText();

  picker.addEventListener("change", () => {
    showText();
    onPick();
  });
  text.addEventListener("input", () => {
    draft().edit(text.value);
    showState();
    onEdit();
  });
  whenClicked("reset", (edits) => confirm("Discard your changes to this grammar?") && edits.edit(edits.original));
  whenClicked("keep-mine", (edits) => edits.keepMine());
  whenClicked("take-theirs", (edits) => edits.takeTheirs());
  byId("save").addEventListener("click", save);
  window.addEventListener("focus", () => refreshGrammars());
  window.addEventListener("storage", () => {
    drafts.forEach((edits) => edits.follow(edits.original));
    if (showText()) onEdit();
  });
  window.addEventListener("beforeunload", (event) => {
    if ([...drafts.values()].some((edits) => edits.isAtRisk)) event.preventDefault();
  });
}
