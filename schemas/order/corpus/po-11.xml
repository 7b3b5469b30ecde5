<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04110">
  <placed>2031-11-04</placed>
  <due>2031-12-04</due>
  <buyer country="GB">
    <name>Heron &amp; Reed Joinery</name>
    <town>Ludlow</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>272.90</total>
  <line n="1">
    <item>Linseed oil</item>
    <quantity>7</quantity>
    <price>12.90</price>
    <net>90.30</net>
  </line>
  <line n="2">
    <item>Hide glue</item>
    <quantity>2</quantity>
    <price>8.75</price>
    <net>17.50</net>
  </line>
  <line n="3">
    <item>Bench chisel</item>
    <quantity>5</quantity>
    <price>24.00</price>
    <net>120.00</net>
  </line>
  <line n="4">
    <item>Beeswax block</item>
    <quantity>11</quantity>
    <price>4.10</price>
    <net>45.10</net>
  </line>
</order>
