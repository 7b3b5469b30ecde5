<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04144">
  <placed>2031-10-31</placed>
  <due>2031-11-30</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Card" ending="2421"/>
  <total>240.00</total>
  <line n="1">
    <item>Bench chisel</item>
    <quantity>10</quantity>
    <price>24.00</price>
    <net>240.00</net>
  </line>
</order>
