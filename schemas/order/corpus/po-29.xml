<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04128">
  <placed>2031-02-11</placed>
  <due>2031-02-25</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>170.40</total>
  <line n="1">
    <item>Card scraper</item>
    <quantity>12</quantity>
    <price>6.20</price>
    <net>74.40</net>
  </line>
  <line n="2">
    <item>Bench chisel</item>
    <quantity>4</quantity>
    <price>24.00</price>
    <net>96.00</net>
  </line>
</order>
