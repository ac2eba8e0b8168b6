<?xml version="1.0" encoding="UTF-8"?>
<mcgrammar><morphs>
  <morph lex="Zoë"><lemmaref name="Zoë" cat="n"><fs></fs></lemmaref></morph>
  <morph lex="cœur"><lemmaref name="cœur" cat="n"><fs></fs></lemmaref></morph>
  <morph lex="schläft"><lemmaref name="schläft" cat="v"><fs><f name="num"><vAlt><sym value="sg"/><sym value="pl"/></vAlt></f></fs></lemmaref></morph>
  <morph lex="spät"><lemmaref name="spät" cat="adv"><fs></fs></lemmaref></morph>
</morphs></mcgrammar>
