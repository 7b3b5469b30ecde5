<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04113">
  <placed>2031-12-31</placed>
  <due>2032-01-30</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Card" ending="3897"/>
  <total>179.40</total>
  <line n="1">
    <item>Hide glue</item>
    <quantity>12</quantity>
    <price>8.75</price>
    <net>105.00</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>12</quantity>
    <price>6.20</price>
    <net>74.40</net>
  </line>
</order>
