// Small pictures of the elementary trees of a TAG.

import { element, fromSvg } from "./dom.js";

export function figures(trees) {
  return trees.map(({ name, kind, pictures, words = [] }) => element("figure", {},
    element("figcaption", {}, element("b", {}, name), " ", element("i", {}, words.join(" … ")), " ",
      element("span", { class: "note" }, kind)),
    element("div", { class: "pictures" }, ...pictures.map(fromSvg))));
}
