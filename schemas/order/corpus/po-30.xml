<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04129">
  <placed>2031-11-25</placed>
  <due>2031-12-09</due>
  <buyer country="DE">
    <name>Tischlerei Obermoos</name>
    <town>Passau</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>386.10</total>
  <line n="1">
    <item>Linseed oil</item>
    <quantity>11</quantity>
    <price>12.90</price>
    <net>141.90</net>
  </line>
  <line n="2">
    <item>Bench chisel</item>
    <quantity>8</quantity>
    <price>24.00</price>
    <net>192.00</net>
  </line>
  <line n="3">
    <item>Card scraper</item>
    <quantity>6</quantity>
    <price>6.20</price>
    <net>37.20</net>
  </line>
  <shipping>15.00</shipping>
</order>
