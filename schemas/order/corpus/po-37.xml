<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04136">
  <placed>2031-07-31</placed>
  <due>2031-08-14</due>
  <buyer country="FR">
    <name>Atelier Vasseur</name>
    <town>Annecy</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>343.85</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>11</quantity>
    <price>4.10</price>
    <net>45.10</net>
  </line>
  <line n="2">
    <item>Bench chisel</item>
    <quantity>10</quantity>
    <price>24.00</price>
    <net>240.00</net>
  </line>
  <line n="3">
    <item>Oak dowel</item>
    <quantity>1</quantity>
    <price>0.35</price>
    <net>0.35</net>
  </line>
  <line n="4">
    <item>Card scraper</item>
    <quantity>7</quantity>
    <price>6.20</price>
    <net>43.40</net>
  </line>
  <shipping>15.00</shipping>
</order>
