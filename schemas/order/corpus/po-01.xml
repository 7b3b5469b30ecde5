<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04100">
  <placed>2031-05-10</placed>
  <due>2031-05-24</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>143.75</total>
  <line n="1">
    <item>Linseed oil</item>
    <quantity>1</quantity>
    <price>12.90</price>
    <net>12.90</net>
  </line>
  <line n="2">
    <item>Oak dowel</item>
    <quantity>7</quantity>
    <price>0.35</price>
    <net>2.45</net>
  </line>
  <line n="3">
    <item>Hide glue</item>
    <quantity>8</quantity>
    <price>8.75</price>
    <net>70.00</net>
  </line>
  <line n="4">
    <item>Card scraper</item>
    <quantity>7</quantity>
    <price>6.20</price>
    <net>43.40</net>
  </line>
  <shipping>15.00</shipping>
</order>
