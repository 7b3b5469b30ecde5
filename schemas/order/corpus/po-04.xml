<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04103">
  <placed>2031-10-09</placed>
  <due>2031-10-23</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>169.20</total>
  <line n="1">
    <item>Hide glue</item>
    <quantity>12</quantity>
    <price>8.75</price>
    <net>105.00</net>
  </line>
  <line n="2">
    <item>Beeswax block</item>
    <quantity>12</quantity>
    <price>4.10</price>
    <net>49.20</net>
  </line>
  <shipping>15.00</shipping>
</order>
