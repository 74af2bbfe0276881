-- What a user does in Neovim. It prints what the editor then knows.

local function say(...) io.stdout:write(table.concat({ ... }, " "), "\n") end

local function await(what, holds) assert(vim.wait(120000, holds, 10), "there is no " .. what) end

local function show_diagnostics(title, holds)
  await(title, function() return holds(vim.diagnostic.get(0)) end)
  say(title)
  for _, d in ipairs(vim.diagnostic.get(0)) do
    say(d.lnum + 1 .. ":" .. d.col + 1 .. "-" .. d.end_col + 1, vim.diagnostic.severity[d.severity], d.message)
  end
end

local function exactly(count) return function(all) return #all == count end end

local function ask(method, line, column)
  vim.api.nvim_win_set_cursor(0, { line, column - 1 })
  local replies = vim.lsp.buf_request_sync(0, "textDocument/" .. method, vim.lsp.util.make_position_params(), 120000)
  return replies[vim.g.cprog_client].result
end

local function show_name(line, column)
  local start = ask("definition", line, column).range.start
  say("defined at", start.line + 1 .. ":" .. start.character + 1, ask("hover", line, column).contents.value)
end

local function show_symbols(symbols, indent)
  for _, symbol in ipairs(symbols) do
    say(indent .. vim.lsp.protocol.SymbolKind[symbol.kind], symbol.name)
    show_symbols(symbol.children or {}, indent .. "  ")
  end
end

local function edit(file)
  vim.cmd("edit " .. file)
  await("server", vim.lsp.buf.server_ready)
end

local function set_line(number, text) vim.api.nvim_buf_set_lines(0, number - 1, number, true, { text }) end

local function is_running()
  local server = vim.lsp.get_client_by_id(vim.g.cprog_client).rpc.pid
  return vim.fn.system({ "pgrep", "-P", server, "-f", "task=decide" }) ~= ""
end

local function run()
  edit("buffer.cprog")
  show_diagnostics("as opened", exactly(1))
  set_line(13, "  assert used <= SIZE")
  show_diagnostics("as typed", exactly(0))
  for _, place in ipairs({ { 13, 10 }, { 13, 18 }, { 11, 3 }, { 4, 3 }, { 4, 12 }, { 7, 31 }, { 15, 25 } }) do
    show_name(unpack(place))
  end
  say("no name:", tostring(ask("hover", 9, 1)))
  show_symbols(ask("documentSymbol", 1, 1), "")
  vim.cmd("write")
  show_diagnostics("as saved", exactly(2))
  set_line(1, "const SIZE = 4")
  show_diagnostics("as changed", exactly(0))

  edit("endless.cprog")
  vim.cmd("write")
  await("run", is_running)
  show_name(4, 7)
  say("it still runs:", tostring(is_running()))
  vim.cmd("CprogCancel")
  await("end of the run", function() return not is_running() end)
  vim.cmd("write")
  await("second run", is_running)
  set_line(2, "havoc m")
  show_diagnostics("while it ran", exactly(1))
  say("it still runs:", tostring(is_running()))

  for _, case in ipairs({ { "a.dioph", 2, 1 }, { "a.spec", 2, 7 }, { "a.lola", 2, 22 } }) do
    edit(case[1])
    show_name(case[2], case[3])
    vim.cmd("write")
    show_diagnostics(case[1], exactly(1))
  end
end

local succeeded, reason = pcall(run)
say(succeeded and "done" or reason)
vim.cmd("qall!")
