// The source of v2-leaves.rcgt and v3-leaves.rcgt: every kind of node.
tree order: S { NP { ε } VP { V+ 'up' NP! } }
tree name: NP { N+ }
tree adverb: VP { VP* Ad+ }
word 'wake': order
word 'Mary': name
word 'now': adverb
