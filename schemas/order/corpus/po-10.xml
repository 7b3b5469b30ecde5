<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04109">
  <placed>2031-08-20</placed>
  <due>2031-09-03</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Card" ending="0949"/>
  <total>18.15</total>
  <line n="1">
    <item>Oak dowel</item>
    <quantity>9</quantity>
    <price>0.35</price>
    <net>3.15</net>
  </line>
  <shipping>15.00</shipping>
</order>
