<?xml version="1.0" encoding="UTF-8"?>
<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
  <ns prefix="o" uri="urn:example:order"/>
  <let name="home" value="'GB'"/>

  <pattern id="sums">
    <rule context="o:line">
      <assert id="net" test="xs:decimal(o:net) = xs:decimal(o:quantity) * xs:decimal(o:price)">
        Line <value-of select="@n"/> should come to its quantity times its price.
      </assert>
      <assert id="position" test="@n = count(preceding-sibling::o:line) + 1">Lines are numbered from 1.</assert>
    </rule>
    <rule context="o:order">
      <let name="sum" value="sum((o:line/o:net, o:shipping)/xs:decimal(.))"/>
      <assert id="total" test="xs:decimal(o:total) = $sum">The total should be <value-of select="$sum"/>.</assert>
    </rule>
  </pattern>

  <pattern id="terms">
    <rule context="o:order">
      <assert id="number" test="matches(@number, '^PO-[0-9]{5}$')">A number is PO- and five digits.</assert>
      <assert id="country" test="o:buyer/@country = ('DE', 'FR', 'GB', 'IE', 'NL', 'NO')">We do not deliver there.</assert>
      <assert id="abroad" test="o:buyer/@country = $home or o:shipping">An order from abroad pays for shipping.</assert>
      <report id="early" test="xs:date(o:due) lt xs:date(o:placed)">It is due before it was placed.</report>
      <assert id="undated" test="o:due" role="warning">It has no due date.</assert>
    </rule>
  </pattern>
</schema>
