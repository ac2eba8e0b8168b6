// What a TAG's lexicon has for a word.

import { byId, counted, element, sentenceCase, withCode } from "./dom.js";
import { figures } from "./elementary.js";
import { asker } from "./server.js";

const [card, field, showsFeatures] = [byId("lexicon"), byId("word"), byId("lexicon-features")];
const ORIGINS = { default: "by default", guessed: "guessed", literal: "written into its trees" };
let grammar = null;

function chip(text, isPressed, onClick) {
  const button = element("button", { type: "button", "aria-pressed": isPressed }, text);
  button.addEventListener("click", onClick);
  return button;
}

function entryItem(entry, shownName) {
  const others = entry.co_anchors.map((words) => `+ ${words.join("|")}`);
  const notes = [...others, ORIGINS[entry.origin], entry.is_contradictory && "its equations contradict each other"];
  return element("li", { class: "chips" },
    element("b", {}, entry.categories.join(" or ")),
    element("span", { class: "note" }, notes.filter(Boolean).join(", ")),
    ...entry.names.map((name) => chip(name, name === shownName, () => lookUp(name))),
    element("code", { class: "note" }, entry.features.join("  ")));
}

function show({ error, entries = [], name, trees = [], hidden_trees: hidden }, noteText = "") {
  const note = error ? sentenceCase(error) : noteText;
  const hadFocus = byId("entries").contains(document.activeElement);
  byId("lexicon-note").replaceChildren(...withCode(hidden ? `${counted(hidden, "more tree")} not shown.` : note));
  byId("entries").replaceChildren(...entries.map((entry) => entryItem(entry, name)));
  byId("entry-trees").replaceChildren(...figures(trees));
  if (hadFocus) byId("entries").querySelector("[aria-pressed=true]")?.focus();
}

const ask = asker("word", card, (answer) => show(answer));

/** Without a name, the first of the word's trees or families is drawn. */
function lookUp(name = null) {
  const word = field.value.trim();
  ask(grammar && word ? { grammar, sentence: word, name, shows_features: showsFeatures.checked } : null);
  if (!word) show({}, "Choose a word to see its entries and trees.");
  for (const button of byId("words").children) button.setAttribute("aria-pressed", button.textContent === word);
}

const shownName = () => byId("entries").querySelector("[aria-pressed=true]")?.textContent;

/** `compiled` is null unless the grammar is a TAG without errors. */
export function showLexicon(compiled) {
  [grammar, card.hidden] = [compiled, !compiled];
  lookUp(shownName());
}

export function offerWords(tokens) {
  byId("words").replaceChildren(...[...new Set(tokens)].map((token) => chip(token, token === field.value, () => {
    field.value = token;
    lookUp();
  })));
}

export function clearLexicon() {
  field.value = "";
  showLexicon(null);
}

field.addEventListener("input", () => lookUp());
showsFeatures.addEventListener("change", () => lookUp(shownName()));
