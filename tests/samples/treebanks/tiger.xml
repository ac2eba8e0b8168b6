<?xml version="1.0" encoding="UTF-8"?>
<corpus id="sample">
 <body>
  <s id="s1">
   <graph root="s1_501">
    <terminals>
     <t id="s1_1" word="spät" lemma="spät" pos="Adv" morph="--"/>
     <t id="s1_2" word="Zoë" pos="N"><secedge label="SB" idref="s1_500"/></t>
     <t id="s1_3" word="schläft" pos="V"/>
     <t id="s1_4" word="&amp;" pos="X"/>
    </terminals>
    <nonterminals>
     <nt id="s1_500" cat="VP"><edge label="MO" idref="s1_1"/><edge label="HD" idref="s1_3"/></nt>
     <nt id="s1_501" cat="S"><edge label="SB" idref="s1_2"/><edge label="HD" idref="s1_500"/></nt>
    </nonterminals>
   </graph>
  </s>
 </body>
</corpus>
