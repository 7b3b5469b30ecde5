<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04115">
  <placed>2031-05-10</placed>
  <due>2031-05-24</due>
  <buyer country="ES">
    <name>Carpintería Olmedo</name>
    <town>Soria</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>83.70</total>
  <line n="1">
    <item>Bench chisel</item>
    <quantity>2</quantity>
    <price>24.00</price>
    <net>48.00</net>
  </line>
  <line n="2">
    <item>Brass hinge</item>
    <quantity>6</quantity>
    <price>3.45</price>
    <net>20.70</net>
  </line>
  <shipping>15.00</shipping>
</order>
