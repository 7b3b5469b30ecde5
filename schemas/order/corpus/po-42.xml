<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04141">
  <placed>2031-04-16</placed>
  <due>2031-04-30</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>20.70</total>
  <line n="1">
    <item>Brass hinge</item>
    <quantity>6</quantity>
    <price>3.45</price>
    <net>20.70</net>
  </line>
</order>
