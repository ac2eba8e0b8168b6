// The edits of one grammar. All tabs share one draft of it, and each tab keeps its own beside that.
// Nothing that the user has typed is replaced, here or in the storage, until they have chosen so.

import { allTabs, thisTab } from "./storage.js";

export class Draft {
  /** What the user has typed, or null. */
  edited = null;
  /** The text that they began from. */
  #base = null;
  /** The shared draft, as this tab last wrote it or agreed to it. */
  #known = null;
  /** Whether the edits would outlive this tab. */
  #isKept = true;

  constructor(name, original) {
    [this.name, this.original] = [name, original];
    const ofThisTab = thisTab.read(name);
    this.#adopt(ofThisTab ?? allTabs.read(name));
    if (ofThisTab) this.#known = ofThisTab.known;
    this.follow(original);
  }

  get text() {
    return this.edited ?? this.original;
  }

  /** What stands against the edits: "tab", "file" or null. */
  get conflict() {
    const shared = this.#shared();
    if (this.edited === null) return null;
    if (shared !== this.#known && shared !== this.edited) return "tab";
    return this.#base === this.original ? null : "file";
  }

  get isAtRisk() {
    return this.edited !== null && (!this.#isKept || this.conflict === "tab");
  }

  /** Takes note of the file's text, and of what other tabs have written. */
  follow(original) {
    this.original = original;
    const shared = this.#shared();
    if (this.edited === null || this.edited === shared) this.#adopt(allTabs.read(this.name));
    // The edits have been saved to the file.
    if (this.edited !== null && this.edited === original) this.edit(original);
  }

  edit(text) {
    const isFree = this.#shared() === this.#known;
    if (this.edited === null) this.#base = this.original;
    this.edited = text === this.original ? null : text;
    this.#store(isFree);
  }

  keepMine() {
    if (this.conflict === "file") this.#base = this.original;
    this.#store(true);
  }

  takeTheirs() {
    if (this.conflict === "tab") this.#adopt(allTabs.read(this.name));
    else this.edited = null;
    this.#store(true);
  }

  #shared() {
    return allTabs.read(this.name)?.draft ?? null;
  }

  #adopt(stored) {
    this.edited = this.#known = stored?.draft ?? null;
    this.#base = stored?.original ?? null;
  }

  #store(isShared) {
    const stored = { original: this.#base, draft: this.edited };
    this.#isKept = isShared && allTabs.write(this.name, stored);
    if (this.#isKept) this.#known = this.edited;
    thisTab.write(this.name, { ...stored, known: this.#known });
  }
}
