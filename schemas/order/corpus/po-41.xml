<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04140">
  <placed>2031-06-19</placed>
  <due>2031-07-19</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>1.75</total>
  <line n="1">
    <item>Oak dowel</item>
    <quantity>5</quantity>
    <price>0.35</price>
    <net>1.75</net>
  </line>
</order>
