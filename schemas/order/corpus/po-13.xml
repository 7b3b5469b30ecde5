<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04112">
  <placed>2031-05-08</placed>
  <due>2031-06-07</due>
  <buyer country="NO">
    <name>Fjellheim Snekkeri</name>
    <town>Bergen</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>147.10</total>
  <line n="1">
    <item>Brass hinge</item>
    <quantity>6</quantity>
    <price>3.45</price>
    <net>20.70</net>
  </line>
  <line n="2">
    <item>Marking gauge</item>
    <quantity>2</quantity>
    <price>18.50</price>
    <net>37.00</net>
  </line>
  <line n="3">
    <item>Card scraper</item>
    <quantity>12</quantity>
    <price>6.20</price>
    <net>74.40</net>
  </line>
  <shipping>15.00</shipping>
</order>
