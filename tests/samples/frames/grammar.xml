<grammar>
  <entry name="clause">
    <family>verb</family>
    <tree id="clause"><node type="std" name="s"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
      <node type="subst" name="np"><narg><fs><f name="cat"><sym value="np"/></f><f name="i"><sym varname="@X"/></f></fs></narg></node>
      <node type="anchor" name="v"><narg><fs><f name="cat"><sym value="v"/></f></fs></narg></node>
    </node></tree>
    <frame><fs coref="@E"><f name="actor"><sym varname="@X"/></f></fs></frame>
    <interface><fs><f name="e"><sym varname="@E"/></f></fs></interface>
  </entry>
  <entry name="name">
    <family>noun</family>
    <tree id="name"><node type="std" name="np"><narg><fs><f name="cat"><sym value="np"/></f><f name="i"><sym varname="@I"/></f></fs></narg>
      <node type="anchor" name="n"><narg><fs><f name="cat"><sym value="n"/></f></fs></narg></node>
    </node></tree>
    <interface><fs><f name="i"><sym varname="@I"/></f></fs></interface>
  </entry>
</grammar>
