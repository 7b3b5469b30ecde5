<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04101">
  <placed>2031-03-20</placed>
  <due>2031-04-03</due>
  <buyer country="NO">
    <name>Fjellheim Snekkeri</name>
    <town>Bergen</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>92.70</total>
  <line n="1">
    <item>Brass hinge</item>
    <quantity>10</quantity>
    <price>3.45</price>
    <net>34.50</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>3</quantity>
    <price>6.20</price>
    <net>18.60</net>
  </line>
  <line n="3">
    <item>Beeswax block</item>
    <quantity>6</quantity>
    <price>4.10</price>
    <net>24.60</net>
  </line>
  <shipping>15.00</shipping>
</order>
