<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04134">
  <placed>2031-12-10</placed>
  <due>2031-12-24</due>
  <buyer country="GB">
    <name>Heron &amp; Reed Joinery</name>
    <town>Ludlow</town>
  </buyer>
  <pay xsi:type="Card" ending="7045"/>
  <total>75.70</total>
  <line n="1">
    <item>Oak dowel</item>
    <quantity>10</quantity>
    <price>0.35</price>
    <net>3.50</net>
  </line>
  <line n="2">
    <item>Beeswax block</item>
    <quantity>4</quantity>
    <price>4.10</price>
    <net>16.40</net>
  </line>
  <line n="3">
    <item>Card scraper</item>
    <quantity>9</quantity>
    <price>6.20</price>
    <net>55.80</net>
  </line>
</order>
