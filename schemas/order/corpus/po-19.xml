<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04118">
  <placed>2031-02-05</placed>
  <due>2031-03-07</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>96.85</total>
  <line n="1">
    <item>Brass hinge</item>
    <quantity>11</quantity>
    <price>3.45</price>
    <net>37.95</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>5</quantity>
    <price>6.20</price>
    <net>31.00</net>
  </line>
  <line n="3">
    <item>Linseed oil</item>
    <quantity>1</quantity>
    <price>12.90</price>
    <net>12.90</net>
  </line>
  <shipping>15.00</shipping>
</order>
