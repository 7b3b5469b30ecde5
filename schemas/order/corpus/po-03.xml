<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04102">
  <placed>2031-07-20</placed>
  <due>2031-08-19</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Card" ending="2655"/>
  <total>35.50</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>5</quantity>
    <price>4.10</price>
    <net>20.50</net>
  </line>
  <shipping>15.00</shipping>
</order>
