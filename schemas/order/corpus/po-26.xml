<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04125">
  <placed>2031-07-07</placed>
  <due>2031-07-21</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Card" ending="6669"/>
  <total>255.00</total>
  <line n="1">
    <item>Bench chisel</item>
    <quantity>10</quantity>
    <price>24.00</price>
    <net>240.00</net>
  </line>
  <shipping>15.00</shipping>
</order>
