<?xml version="1.0" encoding="UTF-8"?>
<order xmlns="urn:example:order" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" number="PO-04114">
  <placed>2031-02-28</placed>
  <due>2031-03-14</due>
  <buyer country="ES">
    <name>Carpintería Olmedo</name>
    <town>Soria</town>
  </buyer>
  <pay xsi:type="Transfer"/>
  <total>342.90</total>
  <line n="1">
    <item>Marking gauge</item>
    <quantity>1</quantity>
    <price>18.50</price>
    <net>18.50</net>
  </line>
  <line n="2">
    <item>Card scraper</item>
    <quantity>11</quantity>
    <price>6.20</price>
    <net>68.20</net>
  </line>
  <line n="3">
    <item>Beeswax block</item>
    <quantity>12</quantity>
    <price>4.10</price>
    <net>49.20</net>
  </line>
  <line n="4">
    <item>Bench chisel</item>
    <quantity>8</quantity>
    <price>24.00</price>
    <net>192.00</net>
  </line>
  <shipping>15.00</shipping>
</order>
