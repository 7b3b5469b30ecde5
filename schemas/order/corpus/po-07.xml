<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04106">
  <placed>2031-02-04</placed>
  <due>2031-03-06</due>
  <buyer country="GB">
    <name>Heron &amp; Reed Joinery</name>
    <town>Ludlow</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>26.60</total>
  <line n="1">
    <item>Oak dowel</item>
    <quantity>7</quantity>
    <price>0.35</price>
    <net>2.45</net>
  </line>
  <line n="2">
    <item>Brass hinge</item>
    <quantity>7</quantity>
    <price>3.45</price>
    <net>24.15</net>
  </line>
</order>
