<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04135">
  <placed>2031-10-30</placed>
  <due>2031-11-13</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Card" ending="6275"/>
  <total>167.55</total>
  <line n="1">
    <item>Brass hinge</item>
    <quantity>1</quantity>
    <price>3.45</price>
    <net>3.45</net>
  </line>
  <line n="2">
    <item>Linseed oil</item>
    <quantity>9</quantity>
    <price>12.90</price>
    <net>116.10</net>
  </line>
  <line n="3">
    <item>Bench chisel</item>
    <quantity>2</quantity>
    <price>24.00</price>
    <net>48.00</net>
  </line>
</order>
