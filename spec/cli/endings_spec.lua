local cli = require "spec.support.cli"
local files = require "spec.support.files"
local jobs = require "spec.support.jobs"
local lfs = require "lfs"

-- Neither would end within the patience of the specs.
local MANY = "xylem generate m.json --script s.lua --compact -n 1000000000000 --jobs 2 "
local HUGE = "xylem generate m.json --scale 1e11 "
local ALL_STARTED = "await '[ $(wc -l <pids) -ge 3 ]'"

local function assert_no_process_left(folder)
  local pids = jobs.pids(folder)
  assert.is_true(#pids >= 3)
  for _, pid in ipairs(pids) do
    assert.is_nil(lfs.attributes("/proc/" .. pid))
  end
end

local function assert_only_whole_files(folder)
  local names = folder:list "out"
  assert.is_true(#names > 0)
  for _, name in ipairs(names) do
    assert.matches("^%d+%.xml$", name)
    assert.matches("</library>\n$", folder:read("out/" .. name))
  end
end

describe("a signal", function()
  for name, status in pairs { INT = 130, TERM = 143 } do
    it(name .. " ends the jobs and removes the unfinished file", function()
      local folder = jobs.folder()
      local script = ("%s -o out.xml & %s; kill -%s $!; wait $!"):format(MANY, ALL_STARTED, name)
      assert.equal(status, jobs.shell(folder, script).status)
      assert_no_process_left(folder)
      jobs.assert_nothing_new(folder)
    end)
  end

  it("ends one huge document, and leaves an older file alone", function()
    local folder = jobs.folder()
    folder:write("out/a.xml", "old")
    local result = jobs.shell(folder, HUGE .. "-o out/a.xml & await 'ls out/*.part'; kill -INT $!; wait $!")
    assert.same({ 130, "" }, { result.status, result.stderr })
    assert.same({ "a.xml" }, folder:list "out")
    assert.equal("old", folder:read "out/a.xml")
  end)

  it("removes the unfinished files of jobs", function()
    local folder = jobs.folder()
    local script = HUGE .. "-n 9 -j 2 -o out/ & await 'ls out/*1.xml.* out/*2.xml.*'; kill $!; wait $!"
    assert.equal(143, jobs.shell(folder, script).status)
    assert.same({}, folder:list "out")
  end)

  it("removes the copy of a stream that learn is waiting for", function()
    local folder = files.folder {
      ["r.xsd"] = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="r"/></schema>',
    }
    local script = "mkdir tmp; mkfifo in; TMPDIR=tmp xylem learn --schema r.xsd -o m.json in & "
      .. "await 'ls tmp/*'; kill -INT $!; wait $!"
    assert.equal(130, jobs.shell(folder, script).status)
    assert.same({}, folder:list "tmp")
    assert.same({ "in", "r.xsd", "tmp" }, folder:list())
  end)

  it("that kills a job is an error, and leaves no part of its file", function()
    local folder = jobs.folder "if job.index > 5 then spin(1000) end"
    local script = MANY .. "-o out/ & await 'ls out/000006.xml.*'; "
      .. "kill -KILL $(ls out/000006.xml.* | cut -d. -f3); wait $!"
    local result = jobs.shell(folder, script)
    assert.equal(1, result.status)
    assert.contains("a job ended before its work was done (signal 9", result.stderr)
    assert_only_whole_files(folder)
    assert_no_process_left(folder)
  end)

  it("that kills the parent outright still ends its jobs", function()
    local folder = jobs.folder "if job.index > 1 then spin(1000) end"
    -- The pipe ends only when no process holds it open.
    local result = jobs.shell(folder, ("{ %s -o out/ & %s; kill -KILL $!; } | cat"):format(MANY, ALL_STARTED))
    assert.equal(0, result.status)
    assert.same({ "000001.xml" }, folder:list "out")
  end)
end)

describe("a closed pipe", function()
  it("ends all the jobs without a word", function()
    local folder = jobs.folder()
    local script = "{ (exec env --default-signal=PIPE LD_PRELOAD=\"$PRELOAD\" \"$XYLEM\" %s); echo $? >&2; }"
      .. " | head -n 200 >/dev/null"
    assert.equal("141\n", jobs.shell(folder, script:format(MANY:sub(#"xylem " + 1))).stderr)
    assert_no_process_left(folder)
  end)

  it("is an error where its signal is ignored", function()
    local script = ("trap '' PIPE; { (%s); echo $? >&2; } | head -n 200 >/dev/null"):format(MANY)
    assert.matches("^[^\n]*cannot write: Broken pipe\n1\n$", jobs.shell(jobs.folder(), script).stderr)
  end)
end)

describe("a write that fails in one job alone", function()
  it("ends the stream there, so that it has no gap", function()
    -- The job of document 2 loses the right to write, once the other has later documents waiting.
    local folder = jobs.folder [[
      if job.index == 2 and os.getenv "LIMIT" then
        repeat spin(0.005) until io.open "reached"
        os.execute "exec prlimit --pid $PPID --fsize=1"
      elseif job.index == 20 then
        io.open("reached", "w"):close()
      end]]
    local command = "xylem generate m.json --script s.lua --compact --scale 100 -n %d --jobs 2"
    local result = jobs.shell(folder, "export LIMIT=1; " .. command:format(900) .. " >out.xml")
    assert.matches("^[^\n]*cannot write: File too large\n$", result.stderr)
    assert_no_process_left(folder)
    assert.is_true(folder:read "out.xml" == jobs.shell(folder, command:format(1)).stdout)
  end)
end)

describe("a full disk", function()
  for _, name in ipairs { "out.xml", "out.xml.gz" } do
    it("is reported once by jobs that share " .. name, function()
      local folder = jobs.folder()
      local result = jobs.shell(folder, "ulimit -f 1000; " .. MANY .. "-o " .. name)
      assert.same({ 1, name .. ": cannot write: File too large\n" }, { result.status, result.stderr })
      assert_no_process_left(folder)
      jobs.assert_nothing_new(folder)
    end)
  end

  it("leaves no part of a model, or of a document in a folder", function()
    local folder = jobs.folder()
    assert.equal(1, jobs.shell(folder, "ulimit -f 1; xylem merge -o out.json m.json").status)
    jobs.assert_nothing_new(folder)
    local script = "ulimit -f 9; xylem generate m.json --scale 2e4 -n 4 -j 2 -o out/"
    assert.equal(1, jobs.shell(folder, script).status)
    assert.same({}, folder:list "out")
  end)

  it("ends a run to standard output", function()
    local message = cli.refuses(jobs.folder(), MANY:sub(#"xylem " + 1), { stdout = "/dev/full" })
    assert.contains("cannot write: No space left", message)
  end)

  it("fails a command that only prints its answer", function()
    local folder = jobs.folder()
    folder:write("a.dtd", "<!ELEMENT a (a*)>")
    folder:write("a.xml", "<a/>")
    for _, command in ipairs { "count a.dtd --nodes 3", "infer a.xml", "repairable a.dtd a.dtd" } do
      assert.contains("cannot write", cli.refuses(folder, command, { stdout = "/dev/full" }))
    end
  end)
end)
