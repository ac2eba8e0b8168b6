// The guide's chart beside those of the exact parser, and the time that each took.

import { byId, counted, element, sentenceCase, shape } from "./dom.js";
import { asker } from "./server.js";

const PASSES = {
  guide: "The guide keeps",
  guided: "Guided, the parser visits",
  unguided: "Unguided, it visits",
};
const MOST_NAMES = 8;
const MOST_LETTERS = 11;
/** The chart of a short sentence does not grow beyond this. */
const MOST_PIXELS_PER_WORD = 42;
const triangles = byId("triangles");
let chart = null;
let chosen = null;

const ask = asker("chart", byId("chart"), (answer) => {
  if (answer.error) return showNoChart(sentenceCase(answer.error));
  [chart, chosen] = [answer, null];
  byId("chart-note").textContent = "Each diamond is the range of the words beneath it. "
    + "The stronger its colour, the more work lies on it. Features are left out.";
  byId("chart-body").hidden = false;
  const most = Math.max(1, ...Object.keys(PASSES).flatMap((pass) => chart[pass].cells.map((cell) => cell.count)));
  triangles.replaceChildren(...Object.keys(PASSES).map((pass) => figure(pass, most)));
  byId("range").textContent = chart.guide_accepts
    ? "Point at a range, or use the arrow keys, to see its predicates."
    : "The guide rules this sentence out, so the guided parser does not run.";
  showTimes();
});

export const showChart = ask;

export function showNoChart(reason) {
  ask(null);
  byId("chart-note").textContent = reason;
  byId("chart-body").hidden = true;
}

/** A word is two units wide, and a range stands as high as it is long. */
function diamond(from, to) {
  const [x, y] = [from + to, from - to];
  return `${x - 1},${y} ${x},${y - 1} ${x + 1},${y} ${x},${y + 1}`;
}

function figure(pass, most) {
  const { words, [pass]: { cells, items, limit } } = chart;
  const fontSize = Math.min(1.5, 0.1 * Math.max(words.length, 6));
  const labels = words.map((word) => (word.length > MOST_LETTERS ? `${word.slice(0, MOST_LETTERS - 1)}…` : word));
  const below = fontSize * (1.4 + 0.5 * Math.max(0, ...labels.map((label) => label.length)));
  const viewBox = [0, -words.length - 1, 2 * words.length, words.length + 1 + below].join(" ");
  const svg = shape("svg", { viewBox, "aria-hidden": true, "font-size": fontSize, "text-anchor": "end" });
  svg.style.width = `${MOST_PIXELS_PER_WORD * words.length}px`;
  const counts = new Map(cells.map(({ from, to, count }) => [diamond(from, to), count]));
  labels.forEach((label, from) => {
    const transform = `translate(${2 * from + 1 + 0.3 * fontSize} ${0.6 * fontSize}) rotate(-55)`;
    svg.append(shape("text", { transform }, label));
    for (let to = from + 1; to <= words.length; to++) {
      const points = diamond(from, to);
      const strength = 0.3 + (0.7 * Math.log1p(counts.get(points))) / Math.log1p(most);
      const cell = shape("polygon", { points, ...(counts.has(points) ? { "fill-opacity": strength } : { class: "empty" }) });
      cell.addEventListener("pointerenter", () => choose(from, to));
      svg.append(cell);
    }
  });
  svg.append(shape("polygon", { class: "chosen" }));
  const work = pass === "guide" ? "" : `${limit ? "over " : ""}${counted(items, "item")} on `;
  const caption = element("figcaption", {},
    element("b", {}, PASSES[pass]), element("span", { class: "note" }, work + counted(cells.length, "range")));
  return element("figure", { class: pass }, caption, svg);
}

function choose(from, to) {
  if (from < 0 || from >= to || to > chart.words.length) return;
  chosen = { from, to };
  for (const outline of triangles.querySelectorAll(".chosen")) outline.setAttribute("points", diamond(from, to));
  const findings = Object.entries(PASSES).map(([pass, title]) => {
    const cell = chart[pass].cells.find((other) => other.from === from && other.to === to);
    if (!cell) return `${title} nothing.`;
    const names = cell.names.slice(0, MOST_NAMES).join(", ") || "only parts of clauses";
    return `${title} ${names}${cell.names.length > MOST_NAMES ? " and others" : ""}.`;
  });
  const words = chart.words.slice(from, to).join(" ");
  byId("range").replaceChildren(element("b", {}, words), ` (${from}..${to})`, element("br"), findings.join(" "));
}

triangles.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [-1, -1], ArrowRight: [1, 1], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
  if (!step) return;
  event.preventDefault();
  if (chosen) choose(chosen.from + step[0], chosen.to + step[1]);
  else choose(0, 1);
});

function duration(seconds) {
  const [scale, unit] = [[1, "s"], [1e3, "ms"]].find(([factor]) => seconds * factor >= 1) ?? [1e6, "µs"];
  return `${Number((seconds * scale).toPrecision(3))} ${unit}`;
}

function conclusion(ratio) {
  if (chart.guided.limit) return `With the guide, ${chart.guided.limit}.`;
  if (chart.unguided.limit) return `Without the guide, ${chart.unguided.limit}.`;
  if (ratio >= 1.1) return `With the guide, this parse is ${ratio.toFixed(1)} times as fast.`;
  if (ratio >= 0.9) return "On this input the guide saves about what it costs.";
  return "Here the guide costs more than it saves. It pays with large grammars and long sentences.";
}

function showTimes() {
  const total = (passes) => passes.reduce((sum, pass) => sum + chart[pass].seconds, 0);
  const [guided, unguided] = [["guide", "guided"], ["unguided"]];
  const longest = Math.max(total(guided), total(unguided));
  const row = (title, passes) => {
    const bars = passes.map((pass) => {
      const bar = element("span", { class: pass, title: duration(chart[pass].seconds) });
      bar.style.width = `${(100 * chart[pass].seconds) / longest}%`;
      return bar;
    });
    const time = `${passes.some((pass) => chart[pass].limit) ? "over " : ""}${duration(total(passes))}`;
    return [element("span", {}, title), element("div", { class: "track" }, ...bars), element("span", { class: "time" }, time)];
  };
  const shares = `The guide takes ${duration(chart.guide.seconds)} of the guided time.`;
  byId("times").replaceChildren(...row("Guided", guided), ...row("Unguided", unguided),
    element("p", { class: "note" }, `${shares} ${conclusion(total(unguided) / total(guided))}`));
}
