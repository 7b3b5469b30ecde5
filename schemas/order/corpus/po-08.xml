<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04107">
  <placed>2031-07-18</placed>
  <due>2031-08-01</due>
  <buyer country="NO">
    <name>Fjellheim Snekkeri</name>
    <town>Bergen</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>51.90</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>9</quantity>
    <price>4.10</price>
    <net>36.90</net>
  </line>
  <shipping>15.00</shipping>
</order>
