<grammar>
  <entry name="sleeping">
    <family>sleeping</family><tree id="sleeping"/>
    <frame><fs coref="@F"><ctype><type val="sleeping"/></ctype></fs></frame>
    <interface><fs><f name="e"><sym varname="@F"/></f></fs></interface>
  </entry>
  <entry name="person">
    <family>person</family><tree id="person"/>
    <frame><fs coref="@F"><ctype><type val="person"/></ctype><f name="name"><sym value="Zoë"/></f></fs></frame>
    <interface><fs><f name="i"><sym varname="@F"/></f></fs></interface>
  </entry>
</grammar>
