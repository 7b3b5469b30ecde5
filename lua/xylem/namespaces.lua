--- The namespaces that XML and XML Schema reserve, and names as documents and messages spell them.
local namespaces = {
  XML = "http://www.w3.org/XML/1998/namespace",
  XSD = "http://www.w3.org/2001/XMLSchema",
  XSI = "http://www.w3.org/2001/XMLSchema-instance",
}

---@param name string with a prefix or without
---@return string
function namespaces.local_name(name)
  return name:match "[^:]*$"
end

--- For a message.
---@param space string
---@return string
function namespaces.in_words(space)
  return space == "" and "no namespace" or ('the namespace "%s"'):format(space)
end

return namespaces
