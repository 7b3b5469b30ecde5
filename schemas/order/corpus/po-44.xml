<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04143">
  <placed>2031-08-08</placed>
  <due>2031-09-07</due>
  <buyer country="GB">
    <name>Heron &amp; Reed Joinery</name>
    <town>Ludlow</town>
  </buyer>
  <pay xsi:type="Card" ending="6689"/>
  <total>131.10</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>5</quantity>
    <price>4.10</price>
    <net>20.50</net>
  </line>
  <line n="2">
    <item>Oak dowel</item>
    <quantity>8</quantity>
    <price>0.35</price>
    <net>2.80</net>
  </line>
  <line n="3">
    <item>Linseed oil</item>
    <quantity>7</quantity>
    <price>12.90</price>
    <net>90.30</net>
  </line>
  <line n="4">
    <item>Hide glue</item>
    <quantity>2</quantity>
    <price>8.75</price>
    <net>17.50</net>
  </line>
</order>
