<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04130">
  <placed>2031-03-25</placed>
  <due>2031-04-08</due>
  <buyer country="ES">
    <name>Carpintería Olmedo</name>
    <town>Soria</town>
  </buyer>
  <pay xsi:type="Card" ending="8205"/>
  <total>108.30</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>6</quantity>
    <price>4.10</price>
    <net>24.60</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>9</quantity>
    <price>6.20</price>
    <net>55.80</net>
  </line>
  <line n="3">
    <item>Linseed oil</item>
    <quantity>1</quantity>
    <price>12.90</price>
    <net>12.90</net>
  </line>
  <shipping>15.00</shipping>
</order>
