<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04117">
  <placed>2031-04-24</placed>
  <due>2031-05-08</due>
  <buyer country="GB">
    <name>Kestrel Boatworks</name>
    <town>Falmouth</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>43.40</total>
  <line n="1">
    <item>Card scraper</item>
    <quantity>7</quantity>
    <price>6.20</price>
    <net>43.40</net>
  </line>
</order>
