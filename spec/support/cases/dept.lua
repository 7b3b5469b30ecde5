--- The running example of the paper on generators: a department and its employees.
local dept = {}

dept.dtd = [[
<!ELEMENT Dept (Head, Seniors, Juniors)>
<!ELEMENT Seniors (Emp*)>
<!ELEMENT Juniors (Emp*)>
<!ELEMENT Emp (Name, Tel*)>
<!ELEMENT Head (#PCDATA)>
<!ELEMENT Name (#PCDATA)>
<!ELEMENT Tel (#PCDATA)>
]]

dept.d0 = [[
<Dept>
  <Head>Ines</Head>
  <Seniors>
    <Emp>
      <Name>Ines</Name>
      <Tel>123-5001</Tel>
      <Tel>123-5002</Tel>
    </Emp>
  </Seniors>
  <Juniors/>
</Dept>
]]

--- The schema as a notation file, with the probabilities of Example 3.5.
dept.notation = [[
local staff = {
  { from = "q5", on = "Emp", to = "q5", p = 0.3 },
  { from = "q5", on = "$", p = 0.7 },
}
return {
  root = "Dept",
  types = {
    Dept = { content = "Head, Seniors, Juniors" },
    Seniors = { automaton = staff },
    Juniors = { automaton = staff },
    Emp = {
      automaton = {
        { from = "q7", on = "Name", to = "q8", p = 1 },
        { from = "q8", on = "Tel", to = "q8", p = 0.6 },
        { from = "q8", on = "$", p = 0.4 },
      },
    },
    Head = { content = "#PCDATA" },
    Name = { content = "#PCDATA" },
    Tel = { content = "#PCDATA" },
  },
}
]]

return dept
