--- The namespaces that XML and XML Schema reserve.
return {
  XML = "http://www.w3.org/XML/1998/namespace",
  XSD = "http://www.w3.org/2001/XMLSchema",
  XSI = "http://www.w3.org/2001/XMLSchema-instance",
}
