<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04121">
  <placed>2031-06-28</placed>
  <due>2031-07-28</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>43.75</total>
  <line n="1">
    <item>Hide glue</item>
    <quantity>5</quantity>
    <price>8.75</price>
    <net>43.75</net>
  </line>
</order>
