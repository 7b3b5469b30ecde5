<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04116">
  <placed>2031-04-02</placed>
  <due>2031-04-16</due>
  <buyer country="FR">
    <name>Atelier Vasseur</name>
    <town>Annecy</town>
  </buyer>
  <pay xsi:type="Card" ending="9868"/>
  <total>98.10</total>
  <line n="1">
    <item>Oak dowel</item>
    <quantity>8</quantity>
    <price>0.35</price>
    <net>2.80</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>7</quantity>
    <price>6.20</price>
    <net>43.40</net>
  </line>
  <line n="3">
    <item>Beeswax block</item>
    <quantity>9</quantity>
    <price>4.10</price>
    <net>36.90</net>
  </line>
  <shipping>15.00</shipping>
</order>
