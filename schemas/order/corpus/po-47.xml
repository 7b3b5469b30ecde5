<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04146">
  <placed>2031-06-26</placed>
  <due>2031-07-10</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Card" ending="8386"/>
  <total>39.60</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>6</quantity>
    <price>4.10</price>
    <net>24.60</net>
  </line>
  <shipping>15.00</shipping>
</order>
