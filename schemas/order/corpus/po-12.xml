<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04111">
  <placed>2031-11-22</placed>
  <due>2031-12-06</due>
  <buyer country="ES">
    <name>Carpintería Olmedo</name>
    <town>Soria</town>
  </buyer>
  <pay xsi:type="Card" ending="5970"/>
  <total>377.10</total>
  <line n="1">
    <item>Linseed oil</item>
    <quantity>4</quantity>
    <price>12.90</price>
    <net>51.60</net>
  </line>
  <line n="2">
    <item>Bench chisel</item>
    <quantity>6</quantity>
    <price>24.00</price>
    <net>144.00</net>
  </line>
  <line n="3">
    <item>Marking gauge</item>
    <quantity>9</quantity>
    <price>18.50</price>
    <net>166.50</net>
  </line>
  <shipping>15.00</shipping>
</order>
