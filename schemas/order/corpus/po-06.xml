<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04105">
  <placed>2031-02-27</placed>
  <due>2031-03-29</due>
  <buyer country="GB">
    <name>Heron &amp; Reed Joinery</name>
    <town>Ludlow</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>95.90</total>
  <line n="1">
    <item>Marking gauge</item>
    <quantity>1</quantity>
    <price>18.50</price>
    <net>18.50</net>
  </line>
  <line n="2">
    <item>Linseed oil</item>
    <quantity>6</quantity>
    <price>12.90</price>
    <net>77.40</net>
  </line>
</order>
