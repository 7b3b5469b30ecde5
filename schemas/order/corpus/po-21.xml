<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04120">
  <placed>2031-06-05</placed>
  <due>2031-07-05</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Card" ending="2875"/>
  <total>219.35</total>
  <line n="1">
    <item>Marking gauge</item>
    <quantity>9</quantity>
    <price>18.50</price>
    <net>166.50</net>
  </line>
  <line n="2">
    <item>Bench chisel</item>
    <quantity>1</quantity>
    <price>24.00</price>
    <net>24.00</net>
  </line>
  <line n="3">
    <item>Brass hinge</item>
    <quantity>3</quantity>
    <price>3.45</price>
    <net>10.35</net>
  </line>
  <line n="4">
    <item>Oak dowel</item>
    <quantity>10</quantity>
    <price>0.35</price>
    <net>3.50</net>
  </line>
  <shipping>15.00</shipping>
</order>
