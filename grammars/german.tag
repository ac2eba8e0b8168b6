// Scrambling in German subordinate clauses, as a set-local multi-component TAG.
//
//   dass niemand den Kühlschrank repariert
//   dass den Kühlschrank niemand repariert
//   dass den Kühlschrank niemand dem Kunden zu reparieren verspricht
//   dass den Kühlschrank niemand zu reparieren zu versuchen verspricht
//
// A scrambled phrase is a set of two trees. One adjoins where the phrase lands, and the other
// fills its usual place. `lands` names the cases that may land at a node. Of two nodes above each
// other, the upper is `free` only once the lower is `taken`, so that no order is found twice.

start: S

tree clause: S { Comp+ VP! }

// Finite verbs

tree transitive:
  VP [][lands=acc] { NP! [case=nom] VP @NA { NP! [case=acc] V+ } }

tree ditransitive:
  VP [][lands=acc|dat, free=?t] {
    VP [taken=?t][lands=acc|dat, taken=no] {
      NP! [case=nom]
      VP [][lands=acc] { NP! [case=dat] VP @NA { NP! [case=acc] V+ } }
    }
  }

tree control:
  VP [][lands=acc] { NP! [case=nom] VP @NA { Inf! V+ } }

tree control_with_dative:
  VP [][lands=acc|dat, free=?t] {
    VP [taken=?t][lands=acc|dat, taken=no] {
      NP! [case=nom]
      VP [][lands=acc] { NP! [case=dat] VP @NA { Inf! V+ } }
    }
  }

// Infinitives. The object may move up into the finite verb's clause.

tree infinitive: Inf { NP! [case=acc] 'zu' V+ }

set infinitive_scrambled: set-local {
  VP @NA [taken=yes] { NP! [case=acc] VP* [lands=acc, free=yes] }
  Inf { NP { ε } 'zu' V+ }
}

family infinitive: { infinitive, infinitive_scrambled }

tree control_infinitive: Inf { Inf! 'zu' V+ }

// This set hands a landing site down to the infinitive below it, however deep that is.
set control_infinitive_passing: set-local {
  VP @OA [taken=yes] { VP* [lands=acc, free=yes] }
  Inf { Inf! 'zu' V+ }
}

family control_infinitive: { control_infinitive, control_infinitive_passing }

// Noun phrases. An object may move within its own clause.

tree noun:    NP [][case=?c] { Det! [case=?c, gender=?g] N+ [case=?c, gender=?g] }
tree pronoun: NP [][case=?c] { N+ [case=?c] }

set noun_scrambled: tree-local {
  VP @NA [taken=yes] { NP { Det! [case=?c, gender=?g] N+ [case=?c, gender=?g] } VP* [lands=?c, free=yes] }
  NP [][case=?c] { ε }
}

set pronoun_scrambled: tree-local {
  VP @NA [taken=yes] { NP { N+ [case=?c] } VP* [lands=?c, free=yes] }
  NP [][case=?c] { ε }
}

family noun: { noun, noun_scrambled }
family pronoun: { pronoun, pronoun_scrambled }

tree determiner: Det+

// Words

word 'dass': clause   word 'daß': clause   word 'weil': clause

word 'der': determiner [case=nom, gender=m]   word 'der': determiner [case=dat, gender=f]
word 'den': determiner [case=acc, gender=m]   word 'dem': determiner [case=dat, gender=m|n]
word 'die': determiner [case=nom|acc, gender=f]
word 'das': determiner [case=nom|acc, gender=n]

word 'Kühlschrank': <noun> [gender=m]   word 'Wagen': <noun> [gender=m]
word 'Mechaniker': <noun> [gender=m]    word 'Lehrer': <noun> [gender=m]
word 'Kunde': <noun> [case=nom, gender=m]
word 'Kunden': <noun> [case=acc|dat, gender=m]
word 'Frau': <noun> [gender=f]          word 'Uhr': <noun> [gender=f]
word 'Buch': <noun> [gender=n]          word 'Kind': <noun> [gender=n]

word 'niemand': <pronoun> [case=nom]    word 'jemand': <pronoun> [case=nom]
word 'er': <pronoun> [case=nom]         word 'ihn': <pronoun> [case=acc]
word 'ihm': <pronoun> [case=dat]        word 'es': <pronoun> [case=nom|acc]

word 'repariert': transitive   word 'liest': transitive   word 'sieht': transitive
word 'gibt': ditransitive      word 'zeigt': ditransitive
word 'versucht': control       word 'verspricht': control
word 'verspricht': control_with_dative   word 'erlaubt': control_with_dative

word 'reparieren': <infinitive>   word 'lesen': <infinitive>   word 'kaufen': <infinitive>
word 'versuchen': <control_infinitive>   word 'versprechen': <control_infinitive>
