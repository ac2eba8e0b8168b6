// The grammar's text, with the compiler's errors and warnings in place.

import { byId, element, withCode } from "./dom.js";

const [text, backdrop] = [byId("text"), byId("backdrop")];

/** Room for the next lines, and for a scroll bar. */
const SPARE_PIXELS = 60;
const COLOURED = new RegExp([
  /(?<comment>(?:%|\/\/|^\s*#(?!include)).*)/,
  /(?<quoted>"[^"]*"|(?<!\p{L})'[^']*')/u,
  /(?<keyword>--?>|<--|→|^(?:language|tree|set|family|word|lemma|start)\b)/,
  /(?<name>[!&]*[\p{L}\p{M}\p{N}_.]{1,80}(?=\())/u,
].map((part) => part.source).join("|"), "gu");

function coloured(line) {
  const parts = [];
  let end = 0;
  for (const match of line.matchAll(COLOURED)) {
    const kind = Object.keys(match.groups).find((group) => match.groups[group]);
    parts.push(line.slice(end, match.index), element("span", { class: kind }, match[0]));
    end = match.index + match[0].length;
  }
  return [...parts, line.slice(end)];
}

let paintedLines = [];

/** Replaces only the lines that have changed. */
function paint() {
  const lines = text.value.split("\n");
  const shorter = Math.min(lines.length, paintedLines.length);
  let [before, after] = [0, 0];
  while (before < shorter && lines[before] === paintedLines[before]) before++;
  while (before + after < shorter && lines.at(-1 - after) === paintedLines.at(-1 - after)) after++;
  [...backdrop.children].slice(before, paintedLines.length - after).forEach((row) => row.remove());
  const rows = document.createDocumentFragment();
  for (const line of lines.slice(before, lines.length - after)) {
    rows.append(element("div", {}, ...coloured(line)));
  }
  backdrop.insertBefore(rows, backdrop.children[before] ?? null);
  paintedLines = lines;
  byId("editor").style.height = `${backdrop.offsetHeight + SPARE_PIXELS}px`;
  follow();
}

function follow() {
  backdrop.style.translate = `${-text.scrollLeft}px ${-text.scrollTop}px`;
}

text.addEventListener("input", paint);
text.addEventListener("scroll", follow);

export function setText(value) {
  byId("editor").hidden = value === null;
  byId("no-text").hidden = value !== null;
  text.value = value ?? "";
  text.setSelectionRange(0, 0);
  text.scrollTo(0, 0);
  paint();
}

/** Takes a diagnostic apart, as the command prints it. */
function dissect(printed, path) {
  const [, level = "error", message] = printed.match(/^(?:(error|warning): )?(.*)/);
  const [, file, line, column] = printed.match(/^ *--> (.*):(\d+):(\d+)$/m) ?? [];
  const otherFile = ["<text>", path].includes(file) ? undefined : file;
  const [, carets = "^", label] = printed.match(/^ *\| +(\^+) ?(.*)$/m) ?? [];
  const hint = label || printed.match(/help: (.*)/)?.[1] || "";
  return { level, message, hint, otherFile, line: Number(line), column: Number(column), width: carets.length };
}

/** The text of a line before the place, and that of the place. Columns count characters. */
function split({ line, column, width }) {
  const characters = [...paintedLines[line - 1]];
  return [characters.slice(0, column - 1).join(""), characters.slice(column - 1, column - 1 + width).join("")];
}

function mark(diagnostic) {
  const [row, [before, place]] = [backdrop.children[diagnostic.line - 1], split(diagnostic)];
  row.className ||= diagnostic.level;
  row.append(element("u", {}, before, element("span", {}, place || "\u00a0")));
}

function goTo(diagnostic) {
  const [before, place] = split(diagnostic);
  const start = [...paintedLines.slice(0, diagnostic.line - 1), before].join("\n").length;
  text.focus();
  text.setSelectionRange(start, start + place.length);
  text.scrollTop = backdrop.children[diagnostic.line - 1].offsetTop - text.clientHeight / 2;
}

/** `path` is what the server calls the text in the editor. */
export function showDiagnostics(printed, path) {
  for (const underline of backdrop.querySelectorAll("u")) {
    underline.parentElement.className = "";
    underline.remove();
  }
  byId("diagnostics").replaceChildren(...printed.map((one) => dissect(one, path)).map((diagnostic) => {
    const { level, line, message, hint, otherFile } = diagnostic;
    const title = element("b", {}, [level, otherFile, line && `line ${line}`].filter(Boolean).join(", "));
    const button = element("button", { type: "button", class: level },
      title, " ", ...withCode(message), element("span", { class: "note" }, ...withCode(hint)));
    const isPlaced = () => !otherFile && !byId("editor").hidden && line <= paintedLines.length;
    if (isPlaced()) mark(diagnostic);
    button.addEventListener("click", () => isPlaced() && goTo(diagnostic));
    return element("li", {}, button);
  }));
}
