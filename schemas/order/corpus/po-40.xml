<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04139">
  <placed>2031-12-14</placed>
  <due>2031-12-28</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Card" ending="3652"/>
  <total>161.50</total>
  <line n="1">
    <item>Hide glue</item>
    <quantity>2</quantity>
    <price>8.75</price>
    <net>17.50</net>
  </line>
  <line n="2">
    <item>Bench chisel</item>
    <quantity>6</quantity>
    <price>24.00</price>
    <net>144.00</net>
  </line>
</order>
