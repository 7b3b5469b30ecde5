-- The pages of `explain --html` and `compare --html` in Chromium: `make test-browser`.
local cli = require "spec.support.cli"
local files = require "spec.support.files"
local json = require "dkjson"
local library = require "spec.support.cases.library"
local shell = require "spec.support.shell"

--- Runs after the page's own script, and leaves its result as the whole document.
local DRIVER = [[
<script>
const errors = [];
window.onerror = message => errors.push(message);
const all = selector => [...document.querySelectorAll(selector)];
const texts = selector => all(selector).map(node => node.textContent);
const type = words => { all("input")[0].value = words; all("input")[0].dispatchEvent(new Event("input")); };
const follow = name => new Promise(done => {
  window.addEventListener("hashchange", done, { once: true });
  all("nav a").find(anchor => anchor.textContent.includes(name)).click();
});
(async () => { %s })().catch(error => errors.push(String(error))).then(result => {
  document.documentElement.textContent = encodeURIComponent(JSON.stringify({ result, errors }));
});
</script>
]]

--- What some JavaScript returns, when it is run in a page. A page that forbids scripts is made to allow it.
local function visit(folder, name, actions)
  local page = folder:read(name):gsub(
    "style%-src 'unsafe%-inline'\"",
    "style-src 'unsafe-inline'; script-src 'unsafe-inline'\""
  )
  local path = folder:write("driven.html", page .. DRIVER:format(actions))
  local is_root = shell.output { "id", "-u" } == "0\n"
  local dom = shell.output {
    "chromium",
    "--headless",
    is_root and "--no-sandbox" or "--no-first-run", -- root cannot have the sandbox
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--user-data-dir=" .. folder:path "profile",
    "--virtual-time-budget=5000",
    "--dump-dom",
    "file://" .. path,
  }
  local outcome = json.decode((assert(dom:match ">(%%7B[^<]*)", dom):gsub("%%(%x%x)", function(hex)
    return string.char(tonumber(hex, 16))
  end)))
  assert.same({}, outcome.errors)
  return outcome.result
end

describe("the page of explain", function()
  local folder

  setup(function()
    folder = files.folder()
    local station = files.read(library.CORPUS .. "/station.xml")
    folder:write("odd.xml", (station:gsub("Ten Bridges", "&lt;/script>&lt;img src=x>")))
    cli.succeeds(folder, { "learn", "--schema", library.DTD, "-o", "m.json", library.CORPUS, "odd.xml" })
    cli.succeeds(folder, "explain m.json --html m.html")
  end)

  it("opens on the root, with its children in the tree", function()
    local shown = visit(folder, "m.html", 'return [texts("h2"), texts("#tree a")]')
    assert.same({ { "<library>" }, { "library", "name", "book", "member" } }, shown)
  end)

  it("opens and closes a branch", function()
    local counts = visit(
      folder,
      "m.html",
      [[
      const toggle = all("#tree button")[2];
      return [1, 2].map(() => (toggle.click(), all("#tree a").length))]]
    )
    assert.same({ 8, 4 }, counts)
  end)

  it("searches names, attributes and values", function()
    local found = visit(
      folder,
      "m.html",
      [[
      return ["LOAN", "@genre", "dunmarrow", "zebra"].map(words => (type(words), texts("#results a")))]]
    )
    assert.same({ { "loan" }, { "book" }, { "author" }, {} }, found)
  end)

  it("draws a histogram whose bars can be seen", function()
    local widest = visit(
      folder,
      "m.html",
      [[
      type("year"); await follow("year");
      return Math.max(...all(".histogram .bar div").map(bar => bar.offsetWidth))]]
    )
    assert.is_true(widest > 100)
  end)

  it("shows markup in a value as text", function()
    local shown = visit(
      folder,
      "m.html",
      [[
      type("title"); await follow("title");
      return [all("img").length, texts(".value").join()] ]]
    )
    assert.equal(0, shown[1])
    assert.contains("</script><img src=x>", shown[2])
  end)

  it("stays small on a schema of thousands of elements", function()
    local lines = {}
    for number = 1, 3000 do
      local children = 2 * number < 3000 and ("(e%d, e%d)"):format(2 * number, 2 * number + 1) or "EMPTY"
      lines[number] = ("<!ELEMENT e%d %s>"):format(number, children)
    end
    folder:write("wide.dtd", table.concat(lines, "\n"))
    cli.succeeds(folder, "explain wide.dtd --root e1 --html wide.html")
    local counts = visit(
      folder,
      "wide.html",
      [[
      const found = words => (type(words), all("#results a").length);
      return [all("#tree a").length, found("e"), found("e2999")] ]]
    )
    assert.same({ 3, 200, 1 }, counts)
  end)
end)

describe("the page of compare", function()
  local folder

  setup(function()
    folder = files.folder()
    for index = 1, 40 do
      local row = "<r><kind>%s</kind><n>%d</n></r>"
      folder:write(("real/%d.xml"):format(index), row:format("&lt;/td>&lt;img src=x>", index))
      folder:write(("out/%d.xml"):format(index), row:format("plain", index + 30))
    end
    cli.succeeds(folder, "compare real out --html c.html")
  end)

  it("shows the real and the generated histogram side by side", function()
    local boxes = visit(
      folder,
      "c.html",
      [[
      const row = all("details[open]").find(own => own.textContent.includes("r/n")).querySelectorAll("tr");
      return [...row[row.length - 1].querySelectorAll("i")].map(bar => bar.getBoundingClientRect().toJSON())]]
    )
    assert.equal(boxes[1].top, boxes[2].top)
    assert.is_true(
      boxes[1].width > 5 and boxes[2].width > 4 * boxes[1].width and boxes[2].left > boxes[1].right
    )
  end)

  it("shows markup in a value as text", function()
    local shown = visit(folder, "c.html", 'return [all("img").length, texts(".label").join()]')
    assert.equal(0, shown[1])
    assert.contains("</td><img src=x>", shown[2])
  end)
end)
