<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04145">
  <placed>2031-02-06</placed>
  <due>2031-03-08</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>216.15</total>
  <line n="1">
    <item>Marking gauge</item>
    <quantity>9</quantity>
    <price>18.50</price>
    <net>166.50</net>
  </line>
  <line n="2">
    <item>Brass hinge</item>
    <quantity>1</quantity>
    <price>3.45</price>
    <net>3.45</net>
  </line>
  <line n="3">
    <item>Hide glue</item>
    <quantity>2</quantity>
    <price>8.75</price>
    <net>17.50</net>
  </line>
  <line n="4">
    <item>Beeswax block</item>
    <quantity>7</quantity>
    <price>4.10</price>
    <net>28.70</net>
  </line>
</order>
