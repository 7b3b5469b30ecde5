<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04127">
  <placed>2031-05-19</placed>
  <due>2031-06-02</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>125.55</total>
  <line n="1">
    <item>Oak dowel</item>
    <quantity>12</quantity>
    <price>0.35</price>
    <net>4.20</net>
  </line>
  <line n="2">
    <item>Bench chisel</item>
    <quantity>4</quantity>
    <price>24.00</price>
    <net>96.00</net>
  </line>
  <line n="3">
    <item>Brass hinge</item>
    <quantity>3</quantity>
    <price>3.45</price>
    <net>10.35</net>
  </line>
  <shipping>15.00</shipping>
</order>
