// What there is to try: sentences for the built-in grammars, and a grammar to start one's own from.

export const SENTENCES = new Map(Object.entries({
  english: [
    "John saw the man with the telescope",
    "who does Mary think John saw",
    "the dogs sleeps",
    "Mary thinks that the old man with the telescope saw the dog that the children like in the park",
  ],
  german: [
    "dass den Kühlschrank niemand zu reparieren versucht",
    "dass niemand den Kühlschrank repariert",
  ],
  "swiss-german": [
    "mer d'chind em Hans es huus lönd hälfe aastriiche",
    "das mer em Hans es huus hälfed aastriiche",
  ],
  copy: ["a b a b a b", "a b a a a b"],
  anbncn: ["a a b b c c", "a a b c c"],
  reduplication: ["guru tua membeli buku-buku", "melihat anak-anak kecil"],
  "your own": ["she picks the book up", "she picks up the book"],
}));

export const OWN_GRAMMAR = {
  name: "your own",
  text: `% Write an RCG here, a TAG, or a CFG in NLTK's notation.
% The first clause's head is the start predicate.

S(X Y)    --> NP(X) VP(Y) .
VP(X Y Z) --> Verb(X, Z) NP(Y) .
VP(X Z Y) --> Verb(X, Z) NP(Y) .

% A predicate with two arguments has a gap.
Verb(picks, up) --> .
Verb(puts, down) --> .

NP(she)   --> .
NP(the X) --> N(X) .
N(book)   --> .
N(phone)  --> .
`,
};
