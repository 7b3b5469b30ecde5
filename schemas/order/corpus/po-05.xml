<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04104">
  <placed>2031-03-12</placed>
  <due>2031-04-11</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>123.55</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>4</quantity>
    <price>4.10</price>
    <net>16.40</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>10</quantity>
    <price>6.20</price>
    <net>62.00</net>
  </line>
  <line n="3">
    <item>Linseed oil</item>
    <quantity>1</quantity>
    <price>12.90</price>
    <net>12.90</net>
  </line>
  <line n="4">
    <item>Brass hinge</item>
    <quantity>5</quantity>
    <price>3.45</price>
    <net>17.25</net>
  </line>
  <shipping>15.00</shipping>
</order>
