<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04108">
  <placed>2031-12-15</placed>
  <due>2032-01-14</due>
  <buyer country="GB">
    <name>Heron &amp; Reed Joinery</name>
    <town>Ludlow</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>201.50</total>
  <line n="1">
    <item>Linseed oil</item>
    <quantity>6</quantity>
    <price>12.90</price>
    <net>77.40</net>
  </line>
  <line n="2">
    <item>Marking gauge</item>
    <quantity>6</quantity>
    <price>18.50</price>
    <net>111.00</net>
  </line>
  <line n="3">
    <item>Card scraper</item>
    <quantity>2</quantity>
    <price>6.20</price>
    <net>12.40</net>
  </line>
  <line n="4">
    <item>Oak dowel</item>
    <quantity>2</quantity>
    <price>0.35</price>
    <net>0.70</net>
  </line>
</order>
