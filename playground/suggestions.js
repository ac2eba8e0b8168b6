// The words that may come next.

import { byId, element, sentenceCase } from "./dom.js";
import { asker } from "./server.js";

const [sentence, list, note] = [byId("sentence"), byId("suggestions"), byId("suggestion-note")];
let selected = -1;
/** What the list was made for, and the answer that it shows. */
let [asked, answered] = [null, null];

function select(index) {
  selected = index;
  [...list.children].forEach((option, at) => option.setAttribute("aria-selected", at === index));
  list.children[index]?.scrollIntoView({ block: "nearest" });
  sentence.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
}

/** Of all that has been typed, only the letters that the word completes give way to it. */
function withWord(word) {
  const [typed, begun] = [sentence.value.normalize(), answered.completes ? answered.begun : ""];
  if (asked.input === "chars") return typed + word;
  const replaces = begun && typed.toLowerCase().endsWith(begun.toLowerCase());
  return `${(replaces ? typed.slice(0, -begun.length) : typed).trimEnd()} ${word} `.trimStart();
}

function take(word) {
  sentence.focus();
  // The list is for an earlier sentence, and a new one is on its way.
  if (sentence.value !== asked.sentence) return;
  sentence.value = withWord(word);
  sentence.dispatchEvent(new Event("input"));
}

const UNLISTED = { unknown: "a word outside the lexicon", longer: "a longer word", String: "any word", Int: "an integer", Float: "a number" };

function remark({ error, stuck, next, placeholders, has_more: hasMore, is_sentence: isSentence }) {
  if (error) return sentenceCase(error);
  if (stuck) return `No sentence goes on with “${stuck}” there.`;
  if (hasMore) return "and more; type to narrow them down";
  if (placeholders.length > 0) return `or ${placeholders.map((kind) => UNLISTED[kind] ?? kind).join(", or ")}`;
  if (next.length > 0) return "";
  return isSentence ? "The sentence is complete." : "No word fits.";
}

function show(words, remarkText) {
  list.replaceChildren(...words.map((word, index) => {
    const option = element("li", { id: `suggestion-${index}`, role: "option" }, word);
    // The second click of a double click may already meet the next list.
    option.addEventListener("click", (event) => (event.detail > 1 ? sentence.focus() : take(word)));
    return option;
  }));
  list.scrollTop = 0;
  note.textContent = remarkText;
  sentence.setAttribute("aria-expanded", words.length > 0);
  select(-1);
}

const ask = asker("next", list, (answer, question) => {
  [asked, answered] = [question, answer];
  show(answer.next ?? [], remark(answer));
});

sentence.addEventListener("keydown", (event) => {
  const count = list.children.length;
  if (count === 0 || event.isComposing) return;
  if (event.key === "ArrowDown") select((selected + 1) % count);
  else if (event.key === "ArrowUp") select((Math.max(selected, 0) + count - 1) % count);
  else if (event.key === "Escape") select(-1);
  else if (event.key === "Enter" && selected >= 0) take(list.children[selected].textContent);
  else return;
  event.preventDefault();
});

export function suggest(question) {
  const isSequence = ["text", "chars"].includes(question?.input);
  byId("suggestions-row").hidden = !question;
  ask(isSequence ? question : null);
  if (isSequence) select(-1);
  else show([], question ? "Only words and characters are suggested." : "");
}
