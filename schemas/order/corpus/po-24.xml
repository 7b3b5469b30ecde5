<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04123">
  <placed>2031-09-04</placed>
  <due>2031-09-18</due>
  <buyer country="FR">
    <name>Atelier Vasseur</name>
    <town>Annecy</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>173.40</total>
  <line n="1">
    <item>Linseed oil</item>
    <quantity>7</quantity>
    <price>12.90</price>
    <net>90.30</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>9</quantity>
    <price>6.20</price>
    <net>55.80</net>
  </line>
  <line n="3">
    <item>Beeswax block</item>
    <quantity>3</quantity>
    <price>4.10</price>
    <net>12.30</net>
  </line>
  <shipping>15.00</shipping>
</order>
