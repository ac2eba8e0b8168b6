// A comment.
start: S [mode=fin]
tree clause: S [][mode=fin] { NP! [agr=?a] VP { V+ [agr=?a] } }
tree name: NP [][agr=[num=sg|pl, per=3]] { N+ @NA }
tree später: VP { VP* Adv+ }
set both: tree-local { VP @NA { VP* Adv+ } NP { ε } }
family verbs: { clause }
/* The words. */
word 'Zoë': name
word "cœur": name
word 'spät': später
lemma 'schlafen': <verbs> {
  word 'schläft': [agr=[num=sg]]
}
