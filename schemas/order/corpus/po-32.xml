<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04131">
  <placed>2031-05-18</placed>
  <due>2031-06-01</due>
  <buyer country="FR">
    <name>Atelier Vasseur</name>
    <town>Annecy</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>47.80</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>8</quantity>
    <price>4.10</price>
    <net>32.80</net>
  </line>
  <shipping>15.00</shipping>
</order>
