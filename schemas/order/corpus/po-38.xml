<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04137">
  <placed>2031-09-01</placed>
  <due>2031-09-15</due>
  <buyer country="ES">
    <name>Carpintería Olmedo</name>
    <town>Soria</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>263.70</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>10</quantity>
    <price>4.10</price>
    <net>41.00</net>
  </line>
  <line n="2">
    <item>Oak dowel</item>
    <quantity>12</quantity>
    <price>0.35</price>
    <net>4.20</net>
  </line>
  <line n="3">
    <item>Marking gauge</item>
    <quantity>11</quantity>
    <price>18.50</price>
    <net>203.50</net>
  </line>
  <shipping>15.00</shipping>
</order>
