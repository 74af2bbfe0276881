<?xml version="1.0"?>
<property-set xmlns="http://mcc.lip6.fr/">
  <property>
    <id>can-ship</id>
    <formula><exists-path><finally>
      <is-fireable><transition>t5</transition></is-fireable>
    </finally></exists-path></formula>
  </property>
  <property>
    <id>closes-once</id>
    <formula><all-paths><globally>
      <integer-le>
        <tokens-count><place>p6</place></tokens-count>
        <integer-constant>1</integer-constant>
      </integer-le>
    </globally></all-paths></formula>
  </property>
  <property>
    <id>leaves-nothing</id>
    <formula><all-paths><globally>
      <integer-le>
        <tokens-count><place>p4</place><place>p6</place></tokens-count>
        <integer-constant>1</integer-constant>
      </integer-le>
    </globally></all-paths></formula>
  </property>
</property-set>
