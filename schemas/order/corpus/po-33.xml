<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04132">
  <placed>2031-02-25</placed>
  <due>2031-03-27</due>
  <buyer country="NO">
    <name>Fjellheim Snekkeri</name>
    <town>Bergen</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>18.15</total>
  <line n="1">
    <item>Oak dowel</item>
    <quantity>9</quantity>
    <price>0.35</price>
    <net>3.15</net>
  </line>
  <shipping>15.00</shipping>
</order>
