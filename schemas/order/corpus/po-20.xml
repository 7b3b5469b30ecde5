<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04119">
  <placed>2031-11-30</placed>
  <due>2031-12-14</due>
  <buyer country="FR">
    <name>Atelier Vasseur</name>
    <town>Annecy</town>
  </buyer>
  <pay xsi:type="Card" ending="8714"/>
  <total>288.10</total>
  <line n="1">
    <item>Bench chisel</item>
    <quantity>8</quantity>
    <price>24.00</price>
    <net>192.00</net>
  </line>
  <line n="2">
    <item>Oak dowel</item>
    <quantity>4</quantity>
    <price>0.35</price>
    <net>1.40</net>
  </line>
  <line n="3">
    <item>Beeswax block</item>
    <quantity>10</quantity>
    <price>4.10</price>
    <net>41.00</net>
  </line>
  <line n="4">
    <item>Linseed oil</item>
    <quantity>3</quantity>
    <price>12.90</price>
    <net>38.70</net>
  </line>
  <shipping>15.00</shipping>
</order>
