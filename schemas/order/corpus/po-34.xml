<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04133">
  <placed>2031-08-07</placed>
  <due>2031-08-21</due>
  <buyer country="GB">
    <name>Heron &amp; Reed Joinery</name>
    <town>Ludlow</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>49.30</total>
  <line n="1">
    <item>Beeswax block</item>
    <quantity>9</quantity>
    <price>4.10</price>
    <net>36.90</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>2</quantity>
    <price>6.20</price>
    <net>12.40</net>
  </line>
</order>
