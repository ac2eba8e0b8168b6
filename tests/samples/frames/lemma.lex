*ENTRY: schlafen
*CAT: v
*SEM: sleeping
*FAM: verb
*EQUATIONS:
anc -> mode = fin

*ENTRY: Zoë
*CAT: n
*SEM: person
*FAM: noun
