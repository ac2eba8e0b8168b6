Zoë	NP 2
cœur	NP 2
schläft	V 4
spät	Adv 1
