-- Uses Neovim as a person would, and prints what was seen as JSON. See neovim.test.js.
local buffer = vim.api.nvim_get_current_buf()

local function lines(of)
  return vim.api.nvim_buf_get_lines(of or buffer, 0, -1, false)
end

local function await(what, condition)
  assert(vim.wait(60000, condition, 20), "waited in vain for " .. what)
end

--- Each diagnostic's code, and the text that it underlines.
local function diagnostics()
  return vim.tbl_map(function(found)
    return { found.code, lines()[found.lnum + 1]:sub(found.col + 1, found.end_col) }
  end, vim.diagnostic.get(buffer))
end

local function has(code)
  return #vim.tbl_filter(function(found) return found.code == code end, vim.diagnostic.get(buffer)) > 0
end

local function hover()
  vim.lsp.buf.hover()
  await("the hover", function() return #vim.api.nvim_list_wins() == 2 end)
  local window = vim.api.nvim_list_wins()[2]
  local text = table.concat(lines(vim.api.nvim_win_get_buf(window)), "\n")
  vim.api.nvim_win_close(window, true)
  return text
end

--- Takes the first quick fix of the diagnostic that has the code.
local function fix(code)
  local found = vim.tbl_filter(function(found) return found.code == code end, vim.diagnostic.get(buffer))[1]
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col + 1 })
  vim.ui.select = function(actions, _, choose) choose(actions[1], 1) end
  vim.lsp.buf.code_action()
  await("the fix of " .. code, function() return not has(code) end)
end

--- Insert mode runs in the main loop, so the session pauses while keys are typed.
local function type_keys(keys, condition)
  local session, deadline = coroutine.running(), os.time() + 60
  vim.api.nvim_input(keys)
  local function poll()
    if condition() or os.time() > deadline then coroutine.resume(session) else vim.defer_fn(poll, 20) end
  end
  vim.defer_fn(poll, 20)
  coroutine.yield()
  assert(condition(), "waited in vain after typing " .. keys)
end

local function complete(keys)
  type_keys(keys .. "<C-x><C-o>", function() return vim.fn.pumvisible() == 1 end)
  type_keys("<C-n><C-y>", function() return vim.fn.pumvisible() == 0 end)
end

local function session()
  local seen = {}
  await("diagnostics", function() return has("E201") end)
  seen.opened = diagnostics()
  seen.hover = hover()
  fix("E201")
  fix("W401")
  seen.fixed, seen.left = lines(), diagnostics()

  vim.o.completeopt = "menuone,noselect"
  complete("Goe_rena")
  complete('("😀", "b")<CR>e_set("😀", 1, mod')
  complete('"fill-')
  type_keys(")<Esc>", function() return vim.fn.mode() == "n" end)
  seen.completed = table.concat(vim.list_slice(lines(), #seen.fixed + 1), "\n")

  vim.cmd("edit! | edit other.dsl")
  buffer = vim.api.nvim_get_current_buf()
  await("diagnostics of a second file", function() return has("E101") end)
  seen.servers = #vim.lsp.get_active_clients()
  return seen
end

coroutine.wrap(function()
  local succeeded, result = pcall(session)
  if succeeded then io.stdout:write(vim.json.encode(result)) else io.stderr:write(result) end
  vim.cmd(succeeded and "qall!" or "cquit!")
end)()
