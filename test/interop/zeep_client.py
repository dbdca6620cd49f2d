"""Calls the sample's SOAP service, knowing only its WSDL, and prints the outcomes as JSON."""
import json
import sys

from lxml import etree
from zeep import Client
from zeep.exceptions import Fault
from zeep.helpers import serialize_object

wsdl, port, envelope = sys.argv[1:]
shop = Client(wsdl).bind("Shop", port)


def outcome(operation, **arguments):
    try:
        return serialize_object(operation(**arguments))
    except Fault as fault:
        return {"code": fault.code, "reason": fault.message}


def trace(must_understand):
    return [etree.Element("{urn:trace}Trace", {etree.QName(envelope, "mustUnderstand"): must_understand})]


print(json.dumps({
    "stock": outcome(shop.GetStock, ProductId=2),
    "found": outcome(shop.FindProducts, Text="lamp"),
    "foundOne": outcome(shop.FindProducts, Text="&"),
    "foundNone": outcome(shop.FindProducts, Text="crème"),
    "noProduct": outcome(shop.GetStock, ProductId=9),
    "optionalHeader": outcome(shop.GetStock, ProductId=1, _soapheaders=trace("0")),
    "mandatoryHeader": outcome(shop.GetStock, ProductId=1, _soapheaders=trace("1")),
}))
