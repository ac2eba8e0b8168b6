<?xml version="1.0" encoding="UTF-8"?>
<alpino_ds version="1.3">
 <node begin="0" cat="top" end="3" id="0" rel="top">
  <node begin="0" cat="smain" end="3" id="1" rel="--">
   <node begin="1" end="2" id="2" index="1" pos="name" rel="su" root="Zoë" word="Zoë"/>
   <node begin="0" cat="inf" end="3" id="3" rel="vc">
    <node begin="1" end="2" id="4" index="1" rel="su"/>
    <node begin="0" end="1" id="5" pos="adv" rel="mod" root="spät" word="spät"/>
    <node begin="2" end="3" id="6" pos="verb" rel="hd" root="schlafen" word="schläft"/>
   </node>
  </node>
 </node>
 <sentence>spät Zoë schläft</sentence>
</alpino_ds>
