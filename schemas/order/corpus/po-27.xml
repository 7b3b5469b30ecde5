<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04126">
  <placed>2031-11-24</placed>
  <due>2031-12-08</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Card" ending="2985"/>
  <total>441.30</total>
  <line n="1">
    <item>Hide glue</item>
    <quantity>6</quantity>
    <price>8.75</price>
    <net>52.50</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>7</quantity>
    <price>6.20</price>
    <net>43.40</net>
  </line>
  <line n="3">
    <item>Linseed oil</item>
    <quantity>11</quantity>
    <price>12.90</price>
    <net>141.90</net>
  </line>
  <line n="4">
    <item>Marking gauge</item>
    <quantity>11</quantity>
    <price>18.50</price>
    <net>203.50</net>
  </line>
</order>
