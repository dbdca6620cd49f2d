<library xmlns="urn:lib" xmlns:l="urn:lib" xmlns:g="urn:geo" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    id="9223372036854775807" sizes="1 2" version="1.0" g:zone="CET" local="false">
  <g:place><city xmlns="">Kiel</city></g:place>
  <local xmlns="">plain</local>
  <holding state="new"><title>Map</title></holding>
  <holding xsi:type="l:Book" isbn="123-x$">
    <title>Tides</title>
    <part xsi:type="l:Leaflet"><title>Errata</title></part>
    <blurb>A <em>very <em>good</em></em> <br/>read</blurb>
  </holding>
  <shelf><box><shelf><box><width>1</width><height>2</height></box></shelf></box></shelf>
  <person>A</person>
  <person>B</person><phone>1</phone><phone>2</phone>
  <complaint>Cold</complaint>
  <praise>Quiet</praise>
  <complaint>Dark</complaint>
  <hours><open>09:00:00</open><close>17:00:00</close></hours>
  <fine currency="EUR">123456789012345678.90</fine>
  <fine currency="EUR" xsi:nil="true"/>
  <fine xsi:nil="true"/>
  <due xsi:nil="true"/>
  <row>1 2</row>
  <row>3</row>
  <constructor>none</constructor>
  <x:extra xmlns:x="urn:x" a="1">text<inner/></x:extra>
  <g:other/>
</library>
