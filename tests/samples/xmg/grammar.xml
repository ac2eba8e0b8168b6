<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE grammar SYSTEM "xmg-tag.dtd">
<grammar>
  <entry name="clause">
    <family>clause</family>
    <tree id="clause"><node type="std" name="s"><narg><fs><f name="cat"><sym value="s"/></f></fs></narg>
      <node type="subst" name="np"><narg><fs><f name="cat"><sym value="np"/></f><f name="num"><sym varname="@N"/></f></fs></narg></node>
      <node type="std" name="vp"><narg><fs><f name="cat"><sym value="vp"/></f></fs></narg>
      <node type="anchor" name="v"><narg><fs><f name="cat"><sym value="v"/></f><f name="num"><sym varname="@N"/></f></fs></narg></node>
      </node></node></tree>
    <interface><fs/></interface>
  </entry>
  <entry name="name">
    <family>name</family>
    <tree id="name"><node type="std" name="np"><narg><fs><f name="cat"><sym value="np"/></f></fs></narg>
      <node type="anchor" name="n"><narg><fs><f name="cat"><sym value="n"/></f></fs></narg></node>
      </node></tree>
    <interface><fs/></interface>
  </entry>
  <entry name="später">
    <family>später</family>
    <tree id="später"><node type="std" name="vp"><narg><fs><f name="cat"><sym value="vp"/></f></fs></narg>
      <node type="foot" name="vp"><narg><fs><f name="cat"><sym value="vp"/></f></fs></narg></node>
      <node type="anchor" name="adv"><narg><fs><f name="cat"><sym value="adv"/></f></fs></narg></node>
      </node></tree>
    <interface><fs/></interface>
  </entry>
</grammar>
