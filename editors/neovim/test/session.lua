-- What a user does, through Neovim's own commands. `run` starts this in an empty folder.

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function expect(what, get, wanted)
  local is_so = vim.wait(60000, function() return vim.deep_equal(get(), wanted) end, 20)
  assert(is_so, what .. ": got " .. vim.inspect(get()) .. ", wanted " .. vim.inspect(wanted))
  io.write("ok: ", what, "\n")
end

--- The line of each diagnostic, and the text that it marks.
local function marked()
  return vim.tbl_map(function(it)
    return { it.lnum + 1, lines()[it.lnum + 1]:sub(it.col + 1, it.end_col) }
  end, vim.diagnostic.get(0))
end

local function go_to(text)
  assert(vim.fn.search("\\V" .. text, "cw") > 0, text)
end

local function apply_fix(title)
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find(title, 1, true) then
        return choose(item)
      end
    end
  end
  vim.lsp.buf.code_action()
end

local function grammar()
  vim.fn.writefile({ "// Shared.", 'item = "x" | "(" list ")";' }, "an item.hop")
  local text = { 'include "an item.hop";\r', 'pub list=   "🦀" itme**",";\r' }
  vim.fn.writefile(text, "list.hop")
  vim.cmd("edit list.hop")
  expect("a diagnostic after an emoji", marked, { { 2, "itme" } })
  expect("highlighting", function()
    return vim.fn.synIDattr(vim.fn.synID(2, 1, 1), "name")
  end, "hopKeyword")

  go_to("itme")
  apply_fix("Write `item`")
  expect("its quick fix", function() return lines()[2] end, 'pub list=   "🦀" item**",";')
  expect("no diagnostic after it", marked, {})

  vim.lsp.buf.rename("element")
  expect("rename", function() return lines()[2] end, 'pub list=   "🦀" element**",";');
  (vim.lsp.buf.format or vim.lsp.buf.formatting)()
  expect("formatting", function() return lines()[2] end, 'pub list = "🦀" element ** ",";')

  vim.cmd("silent wall")
  expect("line ends kept", function() return vim.fn.readfile("list.hop", "b")[2]:sub(-1) end, "\r")
  go_to("element")
  -- Neovim tells the server of the rename in that file only after a delay of its own.
  vim.wait(1000)
  vim.lsp.buf.definition()
  expect("definition in the included file", function()
    return { vim.fn.expand("%:t"), vim.fn.getline(".") }
  end, { "an item.hop", 'element = "x" | "(" list ")";' })
end

--- The words of the lexer are keywords only in a token or a skip.
local function keywords()
  vim.fn.writefile({
    'contextual_lexer; skip "(*" .. "*)" nested | ";";',
    'token A = until ("a" | ";") except "b"; token B = r"(=+)" .. "$1";',
    'pub until = %glue A nested "c" B; nested = except "d"; except = "e";',
  }, "words.hop")
  vim.cmd("edit words.hop")
  expect("keywords", function()
    local found = {}
    for row, line in ipairs(lines()) do
      for column, word in line:gmatch("()([%a_]+)") do
        if vim.fn.synIDattr(vim.fn.synID(row, column, 1), "name"):find("[wW]ord$") then
          table.insert(found, word)
        end
      end
    end
    return table.concat(found, " ")
  end, "contextual_lexer skip nested token until except token pub glue")
end

local function lua()
  vim.fn.writefile({
    "local function f(a, b)",
    "  print('🦀', (a + b) end",
    "local t = { 1, 2, 3 }",
    "for i = 1, #t do print(t[i]) end",
    "if t[1] == 1 f(1, 2) end",
  }, "damaged.lua")
  vim.cmd("edit damaged.lua")
  require("hop").attach({ "--grammar", vim.env.HOP_ROOT .. "/tests/grammars/lua.hop" })
  expect("the errors of a Lua file", marked, { { 2, "end" }, { 5, "f" } })

  go_to("f(1")
  apply_fix("Insert `then`")
  expect("a repair", function() return lines()[5] end, "if t[1] == 1 then f(1, 2) end")
  vim.cmd("normal! 2G$bi) ")
  expect("no error after typing the other", marked, {})
end

local is_ok, failure = pcall(function()
  grammar()
  keywords()
  lua()
end)
io.write(is_ok and "Neovim: all steps passed" or failure, "\n")
vim.cmd(is_ok and "qall!" or "cquit")
