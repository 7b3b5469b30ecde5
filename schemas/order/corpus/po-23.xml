<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04122">
  <placed>2031-10-13</placed>
  <due>2031-11-12</due>
  <buyer country="NO">
    <name>Fjellheim Snekkeri</name>
    <town>Bergen</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>77.00</total>
  <line n="1">
    <item>Card scraper</item>
    <quantity>10</quantity>
    <price>6.20</price>
    <net>62.00</net>
  </line>
  <shipping>15.00</shipping>
</order>
