<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04147">
  <placed>2031-11-21</placed>
  <due>2031-12-21</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Card" ending="4528"/>
  <total>16.60</total>
  <line n="1">
    <item>Brass hinge</item>
    <quantity>2</quantity>
    <price>3.45</price>
    <net>6.90</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>1</quantity>
    <price>6.20</price>
    <net>6.20</net>
  </line>
  <line n="3">
    <item>Oak dowel</item>
    <quantity>10</quantity>
    <price>0.35</price>
    <net>3.50</net>
  </line>
</order>
