<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04138">
  <placed>2031-01-25</placed>
  <due>2031-02-08</due>
  <buyer country="ES">
    <name>Carpintería Olmedo</name>
    <town>Soria</town>
  </buyer>
  <pay xsi:type="Card" ending="6883"/>
  <total>235.35</total>
  <line n="1">
    <item>Hide glue</item>
    <quantity>3</quantity>
    <price>8.75</price>
    <net>26.25</net>
  </line>
  <line n="2">
    <item>Oak dowel</item>
    <quantity>6</quantity>
    <price>0.35</price>
    <net>2.10</net>
  </line>
  <line n="3">
    <item>Bench chisel</item>
    <quantity>8</quantity>
    <price>24.00</price>
    <net>192.00</net>
  </line>
  <shipping>15.00</shipping>
</order>
