// A small tree-adjoining grammar of English, with agreement and case.
//
//   the dogs sleep                       who does Mary think John saw
//   she gave him a very old book         the cat that the children like has eaten
//
// A node has its top features, then its bottom features.
//
//   agr   sg1, sg3 or pl ("you" agrees like a plural)     case  nom or acc
//   mode  fin, base, to, ing, part or passive              inv   the auxiliary stands first
//   wh    a question word stands first                     main  it can be a sentence of its own
//   comp  no, that, or end after the final mark
//
// "Be" and the auxiliary "have" have the mode bare in place of base, since "do" cannot take them.

start: S [mode=fin, main=yes, comp=no|end]

// Verbs without an object: Mary sleeps

tree intransitive:
  S [][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
    NP! [case=nom, agr=?a]
    VP [mode=?m, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] }
  }

tree intransitive_wh_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, comp=no] {
    WhNP! [case=nom, agr=?a]
    VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] }
  }

tree intransitive_wh_far_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, main=?i, comp=no] {
    WhNP! [case=nom, agr=?a]
    S [mode=fin, inv=?i, wh=no, comp=no, bridged=yes]
      [mode=fin, inv=no, wh=no, comp=no, bridged=no, trace=yes] {
      NP @NA { ε }
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] }
    }
  }

tree intransitive_relative_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA {
      Rel! [case=nom]
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] }
    }
  }

tree intransitive_relative_far_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA {
      Rel! [case=nom]
      S [mode=fin, inv=no, wh=no, comp=no, bridged=yes]
        [mode=fin, inv=no, wh=no, comp=no, bridged=no, trace=yes] {
        NP @NA { ε }
        VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] }
      }
    }
  }

family intransitive: {
  intransitive, intransitive_wh_subject, intransitive_wh_far_subject,
  intransitive_relative_subject, intransitive_relative_far_subject
}

// Verbs with an object: Mary saw John

tree transitive:
  S [][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
    NP! [case=nom, agr=?a]
    VP [mode=?m, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] }
  }

tree transitive_wh_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, comp=no] {
    WhNP! [case=nom, agr=?a]
    VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] }
  }

tree transitive_wh_far_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, main=?i, comp=no] {
    WhNP! [case=nom, agr=?a]
    S [mode=fin, inv=?i, wh=no, comp=no, bridged=yes]
      [mode=fin, inv=no, wh=no, comp=no, bridged=no, trace=yes] {
      NP @NA { ε }
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] }
    }
  }

tree transitive_relative_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA {
      Rel! [case=nom]
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] }
    }
  }

tree transitive_wh_object:
  S @SA(final_mark) [][mode=fin, wh=yes, main=?i, comp=no] {
    WhNP! [case=acc]
    S [mode=fin, inv=?i, wh=no, comp=no][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
      NP! [case=nom, agr=?a]
      VP [mode=?m, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP @NA { ε } }
    }
  }

tree transitive_relative_object:
  NP [][agr=?n, case=?c] {
    NP* [agr=?n, case=?c, bare=no]
    S @NA {
      Rel! [case=acc]
      S [mode=fin, inv=no, wh=no, comp=no][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
        NP! [case=nom, agr=?a]
        VP [mode=?m, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP @NA { ε } }
      }
    }
  }

tree transitive_passive:
  S [][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
    NP! [case=nom, agr=?a]
    VP [mode=?m, agr=?a][mode=passive] { V+ [mode=part] }
  }

tree transitive_passive_wh_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, comp=no] {
    WhNP! [case=nom, agr=?a]
    VP [mode=fin, agr=?a][mode=passive] { V+ [mode=part] }
  }

tree transitive_passive_relative_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA { Rel! [case=nom] VP [mode=fin, agr=?a][mode=passive] { V+ [mode=part] } }
  }

tree transitive_relative_far_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA {
      Rel! [case=nom]
      S [mode=fin, inv=no, wh=no, comp=no, bridged=yes]
        [mode=fin, inv=no, wh=no, comp=no, bridged=no, trace=yes] {
        NP @NA { ε }
        VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] }
      }
    }
  }

family transitive: {
  transitive, transitive_wh_subject, transitive_wh_far_subject, transitive_relative_subject,
  transitive_wh_object, transitive_relative_object, transitive_passive,
  transitive_passive_wh_subject, transitive_passive_relative_subject,
  transitive_relative_far_subject
}

// Verbs with two objects: Mary gave John a book

tree double_object:
  S [][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
    NP! [case=nom, agr=?a]
    VP [mode=?m, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] NP! [case=acc] }
  }

tree double_object_wh_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, comp=no] {
    WhNP! [case=nom, agr=?a]
    VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] NP! [case=acc] }
  }

tree double_object_wh_far_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, main=?i, comp=no] {
    WhNP! [case=nom, agr=?a]
    S [mode=fin, inv=?i, wh=no, comp=no, bridged=yes]
      [mode=fin, inv=no, wh=no, comp=no, bridged=no, trace=yes] {
      NP @NA { ε }
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] NP! [case=acc] }
    }
  }

tree double_object_relative_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA {
      Rel! [case=nom]
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] NP! [case=acc] }
    }
  }

tree double_object_wh_object:
  S @SA(final_mark) [][mode=fin, wh=yes, main=?i, comp=no] {
    WhNP! [case=acc]
    S [mode=fin, inv=?i, wh=no, comp=no][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
      NP! [case=nom, agr=?a]
      VP [mode=?m, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] NP @NA { ε } }
    }
  }

tree double_object_relative_object:
  NP [][agr=?n, case=?c] {
    NP* [agr=?n, case=?c, bare=no]
    S @NA {
      Rel! [case=acc]
      S [mode=fin, inv=no, wh=no, comp=no][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
        NP! [case=nom, agr=?a]
        VP [mode=?m, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] NP! [case=acc] NP @NA { ε } }
      }
    }
  }

tree double_object_passive:
  S [][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
    NP! [case=nom, agr=?a]
    VP [mode=?m, agr=?a][mode=passive] { V+ [mode=part] NP! [case=acc] }
  }

family double_object: {
  double_object, double_object_wh_subject, double_object_wh_far_subject,
  double_object_relative_subject, double_object_wh_object, double_object_relative_object,
  double_object_passive
}

// Verbs with a clause: Mary thinks that John sleeps. The plain tree adjoins, so that it can come
// between a question word and its gap any number of times.

tree bridge:
  S [][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
    NP! [case=nom, agr=?a]
    VP [mode=?m, agr=?a][mode=?v, agr=?g] {
      V+ [mode=?v, agr=?g] S* [mode=fin, inv=no, wh=no, comp=no|that]
    }
  }

tree bridge_wh_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, comp=no] {
    WhNP! [case=nom, agr=?a]
    VP [mode=fin, agr=?a][mode=?v, agr=?g] {
      V+ [mode=?v, agr=?g] S! [mode=fin, inv=no, wh=no, comp=no|that]
    }
  }

tree bridge_wh_far_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, main=?i, comp=no] {
    WhNP! [case=nom, agr=?a]
    S [mode=fin, inv=?i, wh=no, comp=no, bridged=yes]
      [mode=fin, inv=no, wh=no, comp=no, bridged=no, trace=yes] {
      NP @NA { ε }
      VP [mode=fin, agr=?a][mode=?v, agr=?g] {
        V+ [mode=?v, agr=?g] S! [mode=fin, inv=no, wh=no, comp=no|that]
      }
    }
  }

tree bridge_relative_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA {
      Rel! [case=nom]
      VP [mode=fin, agr=?a][mode=?v, agr=?g] {
        V+ [mode=?v, agr=?g] S! [mode=fin, inv=no, wh=no, comp=no|that]
      }
    }
  }

family bridge: { bridge, bridge_wh_subject, bridge_wh_far_subject, bridge_relative_subject }

// Verbs with a question: Mary wonders who John saw

tree asking:
  S [][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
    NP! [case=nom, agr=?a]
    VP [mode=?m, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] S! [wh=yes, main=no, comp=no] }
  }

tree asking_wh_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, comp=no] {
    WhNP! [case=nom, agr=?a]
    VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] S! [wh=yes, main=no, comp=no] }
  }

tree asking_wh_far_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, main=?i, comp=no] {
    WhNP! [case=nom, agr=?a]
    S [mode=fin, inv=?i, wh=no, comp=no, bridged=yes]
      [mode=fin, inv=no, wh=no, comp=no, bridged=no, trace=yes] {
      NP @NA { ε }
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] S! [wh=yes, main=no, comp=no] }
    }
  }

tree asking_relative_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA {
      Rel! [case=nom]
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] S! [wh=yes, main=no, comp=no] }
    }
  }

family asking: { asking, asking_wh_subject, asking_wh_far_subject, asking_relative_subject }

// "Be" and its kin with an adjective, a noun or a place: Mary is happy

tree copula:
  S [][mode=?m, agr=?a, inv=no, wh=no, comp=no] {
    NP! [case=nom, agr=?a]
    VP [mode=?m, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] Pred! }
  }

tree copula_wh_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, comp=no] {
    WhNP! [case=nom, agr=?a]
    VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] Pred! }
  }

tree copula_wh_far_subject:
  S @SA(final_mark) [][mode=fin, wh=yes, main=?i, comp=no] {
    WhNP! [case=nom, agr=?a]
    S [mode=fin, inv=?i, wh=no, comp=no, bridged=yes]
      [mode=fin, inv=no, wh=no, comp=no, bridged=no, trace=yes] {
      NP @NA { ε }
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] Pred! }
    }
  }

tree copula_relative_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA {
      Rel! [case=nom]
      VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] Pred! }
    }
  }

tree copula_relative_far_subject:
  NP [][agr=?a, case=?c] {
    NP* [agr=?a, case=?c, bare=no]
    S @NA {
      Rel! [case=nom]
      S [mode=fin, inv=no, wh=no, comp=no, bridged=yes]
        [mode=fin, inv=no, wh=no, comp=no, bridged=no, trace=yes] {
        NP @NA { ε }
        VP [mode=fin, agr=?a][mode=?v, agr=?g] { V+ [mode=?v, agr=?g] Pred! }
      }
    }
  }

family copula: {
  copula, copula_wh_subject, copula_wh_far_subject, copula_relative_subject,
  copula_relative_far_subject
}

tree copula_question:
  S [][mode=fin, inv=yes, wh=no, comp=no] {
    V+ @NA [mode=fin, agr=?a]
    NP! [case=nom, agr=?a]
    Pred!
  }

tree copula_wh_predicate:
  S @SA(final_mark) [][mode=fin, wh=yes, main=yes, comp=no] {
    WhNP!
    V+ @NA [mode=fin, agr=?a]
    NP! [case=nom, agr=?a]
  }

family copula_question: { copula_question, copula_wh_predicate }

tree predicate_adjective: Pred { A+ }
tree predicate_noun:      Pred { NP @NA { Det! [agr=?a] N+ [agr=?a] } }
tree predicate_place:     Pred { PP { P+ NP! [case=acc] } }

// Auxiliaries, and verbs like "want". `takes` is the mode of the verb that follows.

tree auxiliary:
  VP [][mode=?m, agr=?a] { V+ @NA [mode=?m, agr=?a, takes=?t] VP* [mode=?t] }

tree auxiliary_inverted:
  S [][mode=fin, inv=yes, wh=no, comp=no, bridged=?b] {
    V+ @NA [mode=fin, agr=?a, takes=?t]
    S* [mode=?t, agr=?a, inv=no, wh=no, comp=no, bridged=?b]
  }

family auxiliary: { auxiliary, auxiliary_inverted }

tree negation:
  VP [][mode=?m] { Adv+ @NA VP* [mode=?m][mode=base|bare|to|ing|part|passive] }

tree negation_of_predicate: Pred @NA { Adv+ @NA Pred* }

// Noun phrases. Nothing modifies a `bare` one.

tree name:       NP [][agr=sg3] { N+ @NA }
tree pronoun:    NP [][agr=?a, case=?c, bare=yes] { N+ @NA [agr=?a, case=?c] }
tree noun:       NP [][agr=?a] { Det! [agr=?a] N+ [agr=?a] }
tree noun_alone: NP [][agr=?a] { N+ [agr=?a] }
tree noun_asked: WhNP [][agr=?a] { WhDet! N+ [agr=?a] }

family singular: { noun, noun_asked, predicate_noun }
family plural_or_mass: { noun, noun_alone, noun_asked, predicate_noun }

tree determiner:       Det+
tree wh_determiner:    WhDet+
tree wh_pronoun:       WhNP+
tree relative_pronoun: Rel+

// Modifiers

tree adjective: N [][agr=?a] { A+ N* [agr=?a] }
tree degree:    A { Adv+ @NA A* }

family adjective: { adjective, predicate_adjective }

tree adverb_before: VP [][mode=?m, agr=?a] { Adv+ VP* [mode=?m, agr=?a] }
tree adverb_after:  VP [][mode=?m, agr=?a] { VP* [mode=?m, agr=?a] Adv+ }

family adverb: { adverb_before, adverb_after }

tree preposition_on_noun:
  NP [][agr=?a, case=?c] { NP* [agr=?a, case=?c, bare=no] PP { P+ NP! [case=acc] } }

tree preposition_on_verb:
  VP [][mode=?m, agr=?a] { VP* [mode=?m, agr=?a] PP { P+ NP! [case=acc] } }

family preposition: { preposition_on_noun, preposition_on_verb, predicate_place }

// Clauses within clauses, and coordination

tree complementizer:
  S [][mode=fin, inv=no, wh=no, comp=that] {
    Comp+
    S* [mode=fin, inv=no, wh=no, comp=no, trace=no]
  }

tree wh_adverb:
  S @SA(final_mark) [][mode=fin, wh=yes, main=?i, comp=no] {
    Adv+ @NA
    S* [mode=fin, inv=?i, wh=no, comp=no]
  }

tree subordinator:
  VP [][mode=?m, agr=?a] {
    VP* [mode=?m, agr=?a]
    S @NA { Comp+ S! [mode=fin, inv=no, wh=no, comp=no] }
  }

tree noun_and_noun:
  NP [][agr=?a, case=?c] { NP* [case=?c] Conj+ [agr=?a] NP! [case=?c] }

tree noun_or_noun:
  NP [][agr=?a, case=?c] { NP* [case=?c] Conj+ NP! [agr=?a, case=?c] }

tree clause_and_clause:
  S [][mode=fin, inv=no, wh=no, comp=no] {
    S* [mode=fin, inv=no, wh=no, comp=no]
    Conj+
    S! [mode=fin, inv=no, wh=no, comp=no]
  }

tree final_mark:
  S @NA [][mode=fin, main=yes, comp=end] { S* [mode=fin, main=yes, comp=no] Punct+ }

// Words

word 'Mary': name   word 'John': name   word 'Alice': name   word 'Bill': name   word 'Sue': name
word 'Tom': name   word 'Anna': name   word 'Peter': name   word 'Paris': name   word 'London': name

word 'I': pronoun [agr=sg1, case=nom]
word 'me': pronoun [agr=sg1, case=acc]
word 'you': pronoun [agr=pl]
word 'he': pronoun [agr=sg3, case=nom]   word 'she': pronoun [agr=sg3, case=nom]
word 'him': pronoun [agr=sg3, case=acc]   word 'her': pronoun [agr=sg3, case=acc]
word 'it': pronoun [agr=sg3]   word 'everyone': pronoun [agr=sg3]
word 'someone': pronoun [agr=sg3]   word 'nobody': pronoun [agr=sg3]
word 'something': pronoun [agr=sg3]   word 'everything': pronoun [agr=sg3]
word 'nothing': pronoun [agr=sg3]
word 'we': pronoun [agr=pl, case=nom]   word 'they': pronoun [agr=pl, case=nom]
word 'us': pronoun [agr=pl, case=acc]   word 'them': pronoun [agr=pl, case=acc]

word 'the': determiner   word 'some': determiner   word 'no': determiner   word 'my': determiner
word 'your': determiner   word 'his': determiner   word 'her': determiner   word 'its': determiner
word 'our': determiner   word 'their': determiner
word 'a': determiner [agr=sg3]   word 'an': determiner [agr=sg3]
word 'every': determiner [agr=sg3]   word 'each': determiner [agr=sg3]
word 'this': determiner [agr=sg3]   word 'that': determiner [agr=sg3]
word 'one': determiner [agr=sg3]
word 'these': determiner [agr=pl]   word 'those': determiner [agr=pl]
word 'many': determiner [agr=pl]   word 'few': determiner [agr=pl]
word 'several': determiner [agr=pl]   word 'all': determiner [agr=pl]
word 'two': determiner [agr=pl]   word 'three': determiner [agr=pl]
word 'which': wh_determiner   word 'what': wh_determiner   word 'whose': wh_determiner
word 'who': wh_pronoun [agr=sg3]   word 'what': wh_pronoun [agr=sg3]
word 'whom': wh_pronoun [agr=sg3, case=acc]
word 'who': relative_pronoun   word 'which': relative_pronoun   word 'that': relative_pronoun
word 'whom': relative_pronoun [case=acc]
word 'why': wh_adverb   word 'when': wh_adverb   word 'where': wh_adverb   word 'how': wh_adverb

word 'dog': <singular> [agr=sg3]          word 'dogs': <plural_or_mass> [agr=pl]
word 'cat': <singular> [agr=sg3]          word 'cats': <plural_or_mass> [agr=pl]
word 'bird': <singular> [agr=sg3]         word 'birds': <plural_or_mass> [agr=pl]
word 'horse': <singular> [agr=sg3]        word 'horses': <plural_or_mass> [agr=pl]
word 'mouse': <singular> [agr=sg3]        word 'mice': <plural_or_mass> [agr=pl]
word 'fish': <singular> [agr=sg3]         word 'fish': <plural_or_mass> [agr=pl]
word 'man': <singular> [agr=sg3]          word 'men': <plural_or_mass> [agr=pl]
word 'woman': <singular> [agr=sg3]        word 'women': <plural_or_mass> [agr=pl]
word 'child': <singular> [agr=sg3]        word 'children': <plural_or_mass> [agr=pl]
word 'boy': <singular> [agr=sg3]          word 'boys': <plural_or_mass> [agr=pl]
word 'girl': <singular> [agr=sg3]         word 'girls': <plural_or_mass> [agr=pl]
word 'person': <singular> [agr=sg3]       word 'people': <plural_or_mass> [agr=pl]
word 'student': <singular> [agr=sg3]      word 'students': <plural_or_mass> [agr=pl]
word 'teacher': <singular> [agr=sg3]      word 'teachers': <plural_or_mass> [agr=pl]
word 'doctor': <singular> [agr=sg3]       word 'doctors': <plural_or_mass> [agr=pl]
word 'farmer': <singular> [agr=sg3]       word 'farmers': <plural_or_mass> [agr=pl]
word 'friend': <singular> [agr=sg3]       word 'friends': <plural_or_mass> [agr=pl]
word 'linguist': <singular> [agr=sg3]     word 'linguists': <plural_or_mass> [agr=pl]
word 'book': <singular> [agr=sg3]         word 'books': <plural_or_mass> [agr=pl]
word 'letter': <singular> [agr=sg3]       word 'letters': <plural_or_mass> [agr=pl]
word 'story': <singular> [agr=sg3]        word 'stories': <plural_or_mass> [agr=pl]
word 'song': <singular> [agr=sg3]         word 'songs': <plural_or_mass> [agr=pl]
word 'word': <singular> [agr=sg3]         word 'words': <plural_or_mass> [agr=pl]
word 'sentence': <singular> [agr=sg3]     word 'sentences': <plural_or_mass> [agr=pl]
word 'grammar': <singular> [agr=sg3]      word 'grammars': <plural_or_mass> [agr=pl]
word 'idea': <singular> [agr=sg3]         word 'ideas': <plural_or_mass> [agr=pl]
word 'question': <singular> [agr=sg3]     word 'questions': <plural_or_mass> [agr=pl]
word 'answer': <singular> [agr=sg3]       word 'answers': <plural_or_mass> [agr=pl]
word 'house': <singular> [agr=sg3]        word 'houses': <plural_or_mass> [agr=pl]
word 'garden': <singular> [agr=sg3]       word 'gardens': <plural_or_mass> [agr=pl]
word 'park': <singular> [agr=sg3]         word 'parks': <plural_or_mass> [agr=pl]
word 'city': <singular> [agr=sg3]         word 'cities': <plural_or_mass> [agr=pl]
word 'school': <singular> [agr=sg3]       word 'schools': <plural_or_mass> [agr=pl]
word 'river': <singular> [agr=sg3]        word 'rivers': <plural_or_mass> [agr=pl]
word 'hill': <singular> [agr=sg3]         word 'hills': <plural_or_mass> [agr=pl]
word 'tree': <singular> [agr=sg3]         word 'trees': <plural_or_mass> [agr=pl]
word 'table': <singular> [agr=sg3]        word 'tables': <plural_or_mass> [agr=pl]
word 'door': <singular> [agr=sg3]         word 'doors': <plural_or_mass> [agr=pl]
word 'window': <singular> [agr=sg3]       word 'windows': <plural_or_mass> [agr=pl]
word 'car': <singular> [agr=sg3]          word 'cars': <plural_or_mass> [agr=pl]
word 'ball': <singular> [agr=sg3]         word 'balls': <plural_or_mass> [agr=pl]
word 'apple': <singular> [agr=sg3]        word 'apples': <plural_or_mass> [agr=pl]
word 'cake': <singular> [agr=sg3]         word 'cakes': <plural_or_mass> [agr=pl]
word 'pizza': <singular> [agr=sg3]        word 'pizzas': <plural_or_mass> [agr=pl]
word 'telescope': <singular> [agr=sg3]    word 'telescopes': <plural_or_mass> [agr=pl]
word 'picture': <singular> [agr=sg3]      word 'pictures': <plural_or_mass> [agr=pl]
word 'present': <singular> [agr=sg3]      word 'presents': <plural_or_mass> [agr=pl]
word 'water': <plural_or_mass> [agr=sg3]   word 'milk': <plural_or_mass> [agr=sg3]
word 'bread': <plural_or_mass> [agr=sg3]   word 'music': <plural_or_mass> [agr=sg3]
word 'money': <plural_or_mass> [agr=sg3]

word 'big': <adjective>   word 'small': <adjective>   word 'old': <adjective>
word 'young': <adjective>   word 'new': <adjective>   word 'good': <adjective>
word 'bad': <adjective>   word 'happy': <adjective>   word 'sad': <adjective>
word 'tall': <adjective>   word 'long': <adjective>   word 'short': <adjective>
word 'quick': <adjective>   word 'lazy': <adjective>   word 'clever': <adjective>
word 'hungry': <adjective>   word 'tired': <adjective>   word 'famous': <adjective>
word 'beautiful': <adjective>   word 'strange': <adjective>   word 'red': <adjective>
word 'green': <adjective>   word 'brown': <adjective>   word 'black': <adjective>
word 'white': <adjective>
word 'very': degree   word 'quite': degree   word 'rather': degree   word 'too': degree
word 'quickly': <adverb>   word 'slowly': <adverb>   word 'quietly': <adverb>
word 'loudly': <adverb>   word 'happily': <adverb>   word 'often': <adverb>
word 'always': adverb_before   word 'never': adverb_before   word 'really': adverb_before
word 'probably': adverb_before
word 'yesterday': adverb_after   word 'today': adverb_after   word 'here': adverb_after
word 'there': adverb_after   word 'again': adverb_after   word 'well': adverb_after
word 'not': negation   word 'not': negation_of_predicate

word 'in': <preposition>   word 'on': <preposition>   word 'at': <preposition>
word 'with': <preposition>   word 'without': <preposition>   word 'near': <preposition>
word 'under': <preposition>   word 'behind': <preposition>   word 'from': <preposition>
word 'to': <preposition>   word 'for': <preposition>   word 'by': <preposition>
word 'about': <preposition>
word 'of': preposition_on_noun
word 'that': complementizer
word 'because': subordinator   word 'if': subordinator   word 'when': subordinator
word 'while': subordinator   word 'although': subordinator   word 'before': subordinator
word 'after': subordinator
word 'and': noun_and_noun [agr=pl]
word 'or': noun_or_noun
word 'and': clause_and_clause   word 'or': clause_and_clause   word 'but': clause_and_clause
word '.': final_mark   word '?': final_mark   word '!': final_mark

lemma 'sleep': <intransitive> {
  word 'sleep': [mode=base]   word 'sleep': [mode=fin, agr=sg1|pl]
  word 'sleeps': [mode=fin, agr=sg3]   word 'slept': [mode=fin|part]   word 'sleeping': [mode=ing]
}
lemma 'run': <intransitive> {
  word 'run': [mode=base]   word 'run': [mode=fin, agr=sg1|pl]   word 'runs': [mode=fin, agr=sg3]
  word 'ran': [mode=fin]   word 'run': [mode=part]   word 'running': [mode=ing]
}
lemma 'walk': <intransitive> {
  word 'walk': [mode=base]   word 'walk': [mode=fin, agr=sg1|pl]
  word 'walks': [mode=fin, agr=sg3]   word 'walked': [mode=fin|part]   word 'walking': [mode=ing]
}
lemma 'laugh': <intransitive> {
  word 'laugh': [mode=base]   word 'laugh': [mode=fin, agr=sg1|pl]
  word 'laughs': [mode=fin, agr=sg3]   word 'laughed': [mode=fin|part]
  word 'laughing': [mode=ing]
}
lemma 'bark': <intransitive> {
  word 'bark': [mode=base]   word 'bark': [mode=fin, agr=sg1|pl]
  word 'barks': [mode=fin, agr=sg3]   word 'barked': [mode=fin|part]   word 'barking': [mode=ing]
}
lemma 'arrive': <intransitive> {
  word 'arrive': [mode=base]   word 'arrive': [mode=fin, agr=sg1|pl]
  word 'arrives': [mode=fin, agr=sg3]   word 'arrived': [mode=fin|part]
  word 'arriving': [mode=ing]
}
lemma 'smile': <intransitive> {
  word 'smile': [mode=base]   word 'smile': [mode=fin, agr=sg1|pl]
  word 'smiles': [mode=fin, agr=sg3]   word 'smiled': [mode=fin|part]   word 'smiling': [mode=ing]
}
lemma 'swim': <intransitive> {
  word 'swim': [mode=base]   word 'swim': [mode=fin, agr=sg1|pl]
  word 'swims': [mode=fin, agr=sg3]   word 'swam': [mode=fin]   word 'swum': [mode=part]
  word 'swimming': [mode=ing]
}
lemma 'sit': <intransitive> {
  word 'sit': [mode=base]   word 'sit': [mode=fin, agr=sg1|pl]   word 'sits': [mode=fin, agr=sg3]
  word 'sat': [mode=fin|part]   word 'sitting': [mode=ing]
}
lemma 'go': <intransitive> {
  word 'go': [mode=base]   word 'go': [mode=fin, agr=sg1|pl]   word 'goes': [mode=fin, agr=sg3]
  word 'went': [mode=fin]   word 'gone': [mode=part]   word 'going': [mode=ing]
}
lemma 'work': <intransitive> {
  word 'work': [mode=base]   word 'work': [mode=fin, agr=sg1|pl]
  word 'works': [mode=fin, agr=sg3]   word 'worked': [mode=fin|part]   word 'working': [mode=ing]
}
lemma 'sing': <intransitive> {
  word 'sing': [mode=base]   word 'sing': [mode=fin, agr=sg1|pl]
  word 'sings': [mode=fin, agr=sg3]   word 'sang': [mode=fin]   word 'sung': [mode=part]
  word 'singing': [mode=ing]
}
lemma 'eat': <intransitive> {
  word 'eat': [mode=base]   word 'eat': [mode=fin, agr=sg1|pl]   word 'eats': [mode=fin, agr=sg3]
  word 'ate': [mode=fin]   word 'eaten': [mode=part]   word 'eating': [mode=ing]
}
lemma 'read': <intransitive> {
  word 'read': [mode=base]   word 'read': [mode=fin, agr=sg1|pl]
  word 'reads': [mode=fin, agr=sg3]   word 'read': [mode=fin|part]   word 'reading': [mode=ing]
}
lemma 'leave': <intransitive> {
  word 'leave': [mode=base]   word 'leave': [mode=fin, agr=sg1|pl]
  word 'leaves': [mode=fin, agr=sg3]   word 'left': [mode=fin|part]   word 'leaving': [mode=ing]
}

lemma 'see': <transitive> {
  word 'see': [mode=base]   word 'see': [mode=fin, agr=sg1|pl]   word 'sees': [mode=fin, agr=sg3]
  word 'saw': [mode=fin]   word 'seen': [mode=part]   word 'seeing': [mode=ing]
}
lemma 'like': <transitive> {
  word 'like': [mode=base]   word 'like': [mode=fin, agr=sg1|pl]
  word 'likes': [mode=fin, agr=sg3]   word 'liked': [mode=fin|part]   word 'liking': [mode=ing]
}
lemma 'love': <transitive> {
  word 'love': [mode=base]   word 'love': [mode=fin, agr=sg1|pl]
  word 'loves': [mode=fin, agr=sg3]   word 'loved': [mode=fin|part]   word 'loving': [mode=ing]
}
lemma 'hate': <transitive> {
  word 'hate': [mode=base]   word 'hate': [mode=fin, agr=sg1|pl]
  word 'hates': [mode=fin, agr=sg3]   word 'hated': [mode=fin|part]   word 'hating': [mode=ing]
}
lemma 'chase': <transitive> {
  word 'chase': [mode=base]   word 'chase': [mode=fin, agr=sg1|pl]
  word 'chases': [mode=fin, agr=sg3]   word 'chased': [mode=fin|part]   word 'chasing': [mode=ing]
}
lemma 'find': <transitive> {
  word 'find': [mode=base]   word 'find': [mode=fin, agr=sg1|pl]
  word 'finds': [mode=fin, agr=sg3]   word 'found': [mode=fin|part]   word 'finding': [mode=ing]
}
lemma 'meet': <transitive> {
  word 'meet': [mode=base]   word 'meet': [mode=fin, agr=sg1|pl]
  word 'meets': [mode=fin, agr=sg3]   word 'met': [mode=fin|part]   word 'meeting': [mode=ing]
}
lemma 'know': <transitive> {
  word 'know': [mode=base]   word 'know': [mode=fin, agr=sg1|pl]
  word 'knows': [mode=fin, agr=sg3]   word 'knew': [mode=fin]   word 'known': [mode=part]
  word 'knowing': [mode=ing]
}
lemma 'eat': <transitive> {
  word 'eat': [mode=base]   word 'eat': [mode=fin, agr=sg1|pl]   word 'eats': [mode=fin, agr=sg3]
  word 'ate': [mode=fin]   word 'eaten': [mode=part]   word 'eating': [mode=ing]
}
lemma 'read': <transitive> {
  word 'read': [mode=base]   word 'read': [mode=fin, agr=sg1|pl]
  word 'reads': [mode=fin, agr=sg3]   word 'read': [mode=fin|part]   word 'reading': [mode=ing]
}
lemma 'write': <transitive> {
  word 'write': [mode=base]   word 'write': [mode=fin, agr=sg1|pl]
  word 'writes': [mode=fin, agr=sg3]   word 'wrote': [mode=fin]   word 'written': [mode=part]
  word 'writing': [mode=ing]
}
lemma 'buy': <transitive> {
  word 'buy': [mode=base]   word 'buy': [mode=fin, agr=sg1|pl]   word 'buys': [mode=fin, agr=sg3]
  word 'bought': [mode=fin|part]   word 'buying': [mode=ing]
}
lemma 'help': <transitive> {
  word 'help': [mode=base]   word 'help': [mode=fin, agr=sg1|pl]
  word 'helps': [mode=fin, agr=sg3]   word 'helped': [mode=fin|part]   word 'helping': [mode=ing]
}
lemma 'watch': <transitive> {
  word 'watch': [mode=base]   word 'watch': [mode=fin, agr=sg1|pl]
  word 'watches': [mode=fin, agr=sg3]   word 'watched': [mode=fin|part]
  word 'watching': [mode=ing]
}
lemma 'hear': <transitive> {
  word 'hear': [mode=base]   word 'hear': [mode=fin, agr=sg1|pl]
  word 'hears': [mode=fin, agr=sg3]   word 'heard': [mode=fin|part]   word 'hearing': [mode=ing]
}
lemma 'kiss': <transitive> {
  word 'kiss': [mode=base]   word 'kiss': [mode=fin, agr=sg1|pl]
  word 'kisses': [mode=fin, agr=sg3]   word 'kissed': [mode=fin|part]   word 'kissing': [mode=ing]
}
lemma 'bite': <transitive> {
  word 'bite': [mode=base]   word 'bite': [mode=fin, agr=sg1|pl]
  word 'bites': [mode=fin, agr=sg3]   word 'bit': [mode=fin]   word 'bitten': [mode=part]
  word 'biting': [mode=ing]
}
lemma 'open': <transitive> {
  word 'open': [mode=base]   word 'open': [mode=fin, agr=sg1|pl]
  word 'opens': [mode=fin, agr=sg3]   word 'opened': [mode=fin|part]   word 'opening': [mode=ing]
}
lemma 'want': <transitive> {
  word 'want': [mode=base]   word 'want': [mode=fin, agr=sg1|pl]
  word 'wants': [mode=fin, agr=sg3]   word 'wanted': [mode=fin|part]   word 'wanting': [mode=ing]
}
lemma 'have': <transitive> {
  word 'have': [mode=base]   word 'have': [mode=fin, agr=sg1|pl]   word 'has': [mode=fin, agr=sg3]
  word 'had': [mode=fin|part]   word 'having': [mode=ing]
}
lemma 'give': <transitive> {
  word 'give': [mode=base]   word 'give': [mode=fin, agr=sg1|pl]
  word 'gives': [mode=fin, agr=sg3]   word 'gave': [mode=fin]   word 'given': [mode=part]
  word 'giving': [mode=ing]
}
lemma 'send': <transitive> {
  word 'send': [mode=base]   word 'send': [mode=fin, agr=sg1|pl]
  word 'sends': [mode=fin, agr=sg3]   word 'sent': [mode=fin|part]   word 'sending': [mode=ing]
}

lemma 'give': <double_object> {
  word 'give': [mode=base]   word 'give': [mode=fin, agr=sg1|pl]
  word 'gives': [mode=fin, agr=sg3]   word 'gave': [mode=fin]   word 'given': [mode=part]
  word 'giving': [mode=ing]
}
lemma 'send': <double_object> {
  word 'send': [mode=base]   word 'send': [mode=fin, agr=sg1|pl]
  word 'sends': [mode=fin, agr=sg3]   word 'sent': [mode=fin|part]   word 'sending': [mode=ing]
}
lemma 'show': <double_object> {
  word 'show': [mode=base]   word 'show': [mode=fin, agr=sg1|pl]
  word 'shows': [mode=fin, agr=sg3]   word 'showed': [mode=fin]   word 'shown': [mode=part]
  word 'showing': [mode=ing]
}
lemma 'tell': <double_object> {
  word 'tell': [mode=base]   word 'tell': [mode=fin, agr=sg1|pl]
  word 'tells': [mode=fin, agr=sg3]   word 'told': [mode=fin|part]   word 'telling': [mode=ing]
}

lemma 'think': <bridge> {
  word 'think': [mode=base]   word 'think': [mode=fin, agr=sg1|pl]
  word 'thinks': [mode=fin, agr=sg3]   word 'thought': [mode=fin|part]
  word 'thinking': [mode=ing]
}
lemma 'say': <bridge> {
  word 'say': [mode=base]   word 'say': [mode=fin, agr=sg1|pl]   word 'says': [mode=fin, agr=sg3]
  word 'said': [mode=fin|part]   word 'saying': [mode=ing]
}
lemma 'believe': <bridge> {
  word 'believe': [mode=base]   word 'believe': [mode=fin, agr=sg1|pl]
  word 'believes': [mode=fin, agr=sg3]   word 'believed': [mode=fin|part]
  word 'believing': [mode=ing]
}
lemma 'know': <bridge> {
  word 'know': [mode=base]   word 'know': [mode=fin, agr=sg1|pl]
  word 'knows': [mode=fin, agr=sg3]   word 'knew': [mode=fin]   word 'known': [mode=part]
  word 'knowing': [mode=ing]
}
lemma 'claim': <bridge> {
  word 'claim': [mode=base]   word 'claim': [mode=fin, agr=sg1|pl]
  word 'claims': [mode=fin, agr=sg3]   word 'claimed': [mode=fin|part]
  word 'claiming': [mode=ing]
}
lemma 'hope': <bridge> {
  word 'hope': [mode=base]   word 'hope': [mode=fin, agr=sg1|pl]
  word 'hopes': [mode=fin, agr=sg3]   word 'hoped': [mode=fin|part]   word 'hoping': [mode=ing]
}

lemma 'wonder': <asking> {
  word 'wonder': [mode=base]   word 'wonder': [mode=fin, agr=sg1|pl]
  word 'wonders': [mode=fin, agr=sg3]   word 'wondered': [mode=fin|part]
  word 'wondering': [mode=ing]
}
lemma 'ask': <asking> {
  word 'ask': [mode=base]   word 'ask': [mode=fin, agr=sg1|pl]   word 'asks': [mode=fin, agr=sg3]
  word 'asked': [mode=fin|part]   word 'asking': [mode=ing]
}
lemma 'know': <asking> {
  word 'know': [mode=base]   word 'know': [mode=fin, agr=sg1|pl]
  word 'knows': [mode=fin, agr=sg3]   word 'knew': [mode=fin]   word 'known': [mode=part]
  word 'knowing': [mode=ing]
}

lemma 'want': auxiliary [takes=to] {
  word 'want': [mode=base]   word 'want': [mode=fin, agr=sg1|pl]
  word 'wants': [mode=fin, agr=sg3]   word 'wanted': [mode=fin|part]   word 'wanting': [mode=ing]
}
lemma 'try': auxiliary [takes=to] {
  word 'try': [mode=base]   word 'try': [mode=fin, agr=sg1|pl]   word 'tries': [mode=fin, agr=sg3]
  word 'tried': [mode=fin|part]   word 'trying': [mode=ing]
}
lemma 'seem': auxiliary [takes=to] {
  word 'seem': [mode=base]   word 'seem': [mode=fin, agr=sg1|pl]
  word 'seems': [mode=fin, agr=sg3]   word 'seemed': [mode=fin|part]   word 'seeming': [mode=ing]
}

lemma 'be': <copula> {
  word 'am': [mode=fin, agr=sg1]   word 'is': [mode=fin, agr=sg3]   word 'are': [mode=fin, agr=pl]
  word 'was': [mode=fin, agr=sg1|sg3]   word 'were': [mode=fin, agr=pl]   word 'be': [mode=bare]
  word 'been': [mode=part]   word 'being': [mode=ing]
}
lemma 'be': <copula_question> {
  word 'am': [mode=fin, agr=sg1]   word 'is': [mode=fin, agr=sg3]   word 'are': [mode=fin, agr=pl]
  word 'was': [mode=fin, agr=sg1|sg3]   word 'were': [mode=fin, agr=pl]
}
lemma 'be': <auxiliary> [takes=ing|passive] {
  word 'am': [mode=fin, agr=sg1]   word 'is': [mode=fin, agr=sg3]   word 'are': [mode=fin, agr=pl]
  word 'was': [mode=fin, agr=sg1|sg3]   word 'were': [mode=fin, agr=pl]   word 'be': [mode=bare]
  word 'been': [mode=part]   word 'being': [mode=ing, takes=passive]
}
lemma 'have': <auxiliary> [takes=part] {
  word 'have': [mode=bare]   word 'have': [mode=fin, agr=sg1|pl]   word 'has': [mode=fin, agr=sg3]
  word 'had': [mode=fin]
}
lemma 'do': <auxiliary> [mode=fin, takes=base] {
  word 'do': [agr=sg1|pl]   word 'does': [agr=sg3]   word 'did': [agr=sg1|sg3|pl]
}
word 'will': <auxiliary> [mode=fin, takes=base|bare]
word 'would': <auxiliary> [mode=fin, takes=base|bare]
word 'can': <auxiliary> [mode=fin, takes=base|bare]
word 'could': <auxiliary> [mode=fin, takes=base|bare]
word 'may': <auxiliary> [mode=fin, takes=base|bare]
word 'might': <auxiliary> [mode=fin, takes=base|bare]
word 'must': <auxiliary> [mode=fin, takes=base|bare]
word 'should': <auxiliary> [mode=fin, takes=base|bare]
word 'to': auxiliary [mode=to, takes=base|bare]
