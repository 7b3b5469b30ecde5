<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04124">
  <placed>2031-01-20</placed>
  <due>2031-02-19</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>293.70</total>
  <line n="1">
    <item>Linseed oil</item>
    <quantity>3</quantity>
    <price>12.90</price>
    <net>38.70</net>
  </line>
  <line n="2">
    <item>Bench chisel</item>
    <quantity>10</quantity>
    <price>24.00</price>
    <net>240.00</net>
  </line>
  <shipping>15.00</shipping>
</order>
