<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04142">
  <placed>2031-12-18</placed>
  <due>2032-01-17</due>
  <buyer country="NO">
    <name>Fjellheim Snekkeri</name>
    <town>Bergen</town>
  </buyer>
  <pay xsi:type="Card" ending="2841"/>
  <total>396.20</total>
  <line n="1">
    <item>Bench chisel</item>
    <quantity>12</quantity>
    <price>24.00</price>
    <net>288.00</net>
  </line>
  <line n="2">
    <item>Brass hinge</item>
    <quantity>10</quantity>
    <price>3.45</price>
    <net>34.50</net>
  </line>
  <line n="3">
    <item>Hide glue</item>
    <quantity>6</quantity>
    <price>8.75</price>
    <net>52.50</net>
  </line>
  <line n="4">
    <item>Card scraper</item>
    <quantity>1</quantity>
    <price>6.20</price>
    <net>6.20</net>
  </line>
  <shipping>15.00</shipping>
</order>
