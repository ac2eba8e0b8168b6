<?xml version="1.0" encoding="UTF-8"?>
<mcgrammar><lemmas>
  <lemma name="Zoë" cat="n"><anchor tree_id="family[@name=name]"><filter><fs/></filter></anchor></lemma>
  <lemma name="cœur" cat="n"><anchor tree_id="family[@name=name]"><filter><fs/></filter></anchor></lemma>
  <lemma name="schläft" cat="v"><anchor tree_id="family[@name=clause]"><filter><fs/></filter></anchor></lemma>
  <lemma name="spät" cat="adv"><anchor tree_id="family[@name=später]"><filter><fs/></filter></anchor></lemma>
</lemmas></mcgrammar>
